import { describe, expect, it, vi } from "vitest";
import { resultOf } from "../models/apply.ts";
import { csdi } from "../models/csdi/index.ts";
import { gapsOf } from "../table/dataset.ts";
import { DeviceLostError } from "../tensor/device-lost.ts";
import { waves, withGaps } from "../testing/data.ts";
import { createDrawer } from "./drawer.ts";
import { ModelRunner } from "./runner.ts";

// Node has no WebGPU, so WASM stands in for it under its name.
vi.mock("./compute.ts", async (original) => {
  const compute = await original();
  return { ...compute, readyCompute: (model) => compute.readyCompute(model, "wasm") };
});

const data = withGaps(waves(1500), 0.1);
const goal = { task: "impute", horizon: 0 };
const settings = { ...csdi.presets.quick, ...csdi.tiny, trainSteps: 14 };
const fitOn = (runner, onEvent) => resultOf(runner.fit(data, goal, settings), onEvent);

it("goes on with WASM from the last checkpoint when the device is lost, and says so", async () => {
  const resumedFrom = [];
  const load = async () => {
    const real = await csdi.load();
    async function* fit(rows, context) {
      resumedFrom.push(context.resume?.checkpoint.step);
      if (context.resume) return yield* real.fit(rows, context);
      for await (const event of real.fit(rows, context)) {
        yield event;
        if (event.type === "snapshot" && event.state.checkpoint.step > 4) throw new DeviceLostError("unplugged");
      }
    }
    return { ...real, fit };
  };
  const runner = new ModelRunner({ ...csdi, load }, 1, "webgpu");
  const notes = [];
  const trained = await fitOn(runner, (event) => event.type === "note" && notes.push(event.text));
  expect(resumedFrom[1]).toBeGreaterThan(4);
  expect(runner.backend).toBe("wasm");
  expect(notes.join()).toMatch(/device was lost/);
  expect(trained).toEqual(await fitOn(new ModelRunner(csdi, 1, "wasm")));
});

describe("the pool", () => {
  const never = new Promise(() => {});
  const drawWith = async (worker) => {
    const pool = worker && { extra: 1, worthMilliseconds: 0, spawn: () => ({ died: never, close() {}, ...worker }) };
    const runner = new ModelRunner(csdi, 1, "wasm", pool);
    return resultOf(runner.draw(await fitOn(runner), { data, cells: gapsOf(data) }, 19, "Drawing", "draws"));
  };
  const alone = drawWith(undefined);

  it.each([
    ["works", (drawer, job) => drawer.run(job)],
    ["fails", () => Promise.reject(new Error("out of memory"))],
    ["dies", (_drawer, _job, die) => die() ?? never],
  ])("gives the same draws when a worker %s", async (_, answer) => {
    const expected = await alone;
    const drawer = createDrawer();
    let die = null;
    const died = new Promise((resolve) => {
      die = resolve;
    });
    const run = vi.fn((job) => answer(drawer, job, die));
    expect(await drawWith({ died, drawer: { prepare: drawer.prepare, run } })).toEqual(expected);
    expect(run).toHaveBeenCalled();
  });
});
