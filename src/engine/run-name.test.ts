import { expect, it } from "vitest";
import { findModel } from "../models/registry.ts";
import { DEFAULT_EXPERIMENT } from "./defaults.ts";
import { runName } from "./run-name.ts";

const first = { ...DEFAULT_EXPERIMENT, model: "csdi", settings: { width: 16 } };

it.each([
  [{}, "CSDI"],
  [{ sampler: "ddpm", trainSteps: 500 }, "CSDI (500 training steps, DDPM)"],
  [{ width: 32 }, "CSDI (width 32)"],
  [{ anchor: true, conditional: false }, "Anchored CSDI, ablated"],
  [{ window: 9, eta: 0.5, heads: 2 }, "CSDI (window 9, stochasticity 0.5 and 1 more)"],
])("names a run with %o by what differs", (changes, name) => {
  expect(runName(findModel("csdi"), { ...first, settings: { ...first.settings, ...changes } }, first)).toBe(name);
});
