import { expect } from "vitest";
import type { Model } from "../models/contract.ts";
import type { Settings } from "../models/settings.ts";
import { waves } from "./data.ts";
import { fitAndFill } from "./fill.ts";

/** Fits a tiny forecaster with and without its own idea. */
export async function expectAblationToDiffer(model: Model): Promise<void> {
  const [rows, columns, horizon] = [40, 2, 5];
  const data = waves(rows, columns);
  const asked = { ...data, values: data.values.slice().fill(Number.NaN, (rows - horizon) * columns) };
  const forecast = async (changes = {}): Promise<Float64Array> => {
    const settings = { ...model.tiny, ...changes } as Settings;
    return (await fitAndFill(model, data, { task: "forecast", horizon, draws: 1, asked, settings })).values;
  };
  expect(await forecast(model.ablation?.settings)).not.toEqual(await forecast());
}
