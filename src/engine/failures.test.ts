import { describe, expect, it, vi } from "vitest";
import { resultOf } from "../models/apply.ts";
import { models } from "../models/registry.ts";
import { csdi } from "../models/series/csdi/index.ts";
import { range } from "../numeric/summary.ts";
import { gapsOf } from "../table/dataset.ts";
import { startBackend, tensorCount } from "../tensor/backend.ts";
import { DeviceLostError } from "../tensor/device-lost.ts";
import { mixedRows, waves, withGaps, withPlaces } from "../testing/data.ts";
import { ModelDriver } from "./backend/model-driver.ts";
import { DEFAULT_EXPERIMENT } from "./defaults.ts";
import { runExperiment } from "./run/perform.ts";
import { prepareTrial } from "./run/trial.ts";
import { createPoolMember } from "./threads/pool-member.ts";

// Node has no WebGPU, so WASM stands in for it under its name.
vi.mock("./backend/start.ts", async (original) => {
  const compute = await original();
  const device = { async queuedWork() {}, close() {} };
  return { ...compute, startGraphics: () => compute.startTensors("wasm").then(() => device) };
});

const data = withGaps(waves(1500), 0.1);
const goal = { task: "impute", horizon: 0 };
const settings = { ...csdi.presets.quick, ...csdi.tiny, trainSteps: 14 };
const fitOn = (driver, onEvent) => resultOf(driver.fit(data, goal, settings), onEvent);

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
  const driver = new ModelDriver({ ...csdi, load }, 1, "webgpu");
  const notes = [];
  const trained = await fitOn(driver, (event) => event.type === "note" && notes.push(event.text));
  expect(resumedFrom[1]).toBeGreaterThan(4);
  expect(driver.backend).toBe("wasm");
  expect(notes.join()).toMatch(/device was lost/);
  expect(trained).toEqual(await fitOn(new ModelDriver(csdi, 1, "wasm")));
});

it("holds no more tensors after 50 runs of one model after another, each cancelled at another point", async () => {
  const neural = models.filter(({ tensors }) => tensors);
  await startBackend("wasm");
  const before = tensorCount();
  for (const turn of range(50)) {
    const model = neural[turn % neural.length];
    const rows = withPlaces(withGaps(model.data.includes("series") ? waves(80) : mixedRows(40), 0.1));
    const experiment = {
      ...DEFAULT_EXPERIMENT,
      task: model.tasks[0],
      model: model.id,
      settings: model.tiny,
      horizon: 4,
    };
    let reports = 0;
    for await (const { type } of runExperiment(prepareTrial(rows, experiment).trial, experiment, { backend: "wasm" }))
      if (type === "progress" && reports++ === turn % 3) break;
    expect(tensorCount(), model.id).toBe(before);
  }
});

describe("the pool", () => {
  const never = new Promise(() => {});
  const drawWith = async (worker) => {
    const pool = worker && { extra: 1, worthMilliseconds: 0, spawn: () => ({ died: never, close() {}, ...worker }) };
    const driver = new ModelDriver(csdi, 1, "wasm", pool);
    return resultOf(driver.draw(await fitOn(driver), { data, cells: gapsOf(data) }, 19, "Drawing", "draws"));
  };
  const alone = drawWith(undefined);

  it("does without a worker that cannot be started", async () => {
    const expected = await alone;
    const refuse = vi.fn(() => {
      throw new Error("EAGAIN");
    });
    expect(await drawWith(Object.defineProperty({}, "member", { enumerable: true, get: refuse }))).toEqual(expected);
    expect(refuse).toHaveBeenCalled();
  });

  it.each([
    ["works", (member, job) => member.run(job)],
    ["fails", () => Promise.reject(new Error("out of memory"))],
    ["dies", (_drawer, _job, die) => die() ?? never],
  ])("gives the same draws when a worker %s", async (_, answer) => {
    const expected = await alone;
    const member = createPoolMember();
    let die = null;
    const died = new Promise((resolve) => {
      die = resolve;
    });
    const run = vi.fn((job) => answer(member, job, die));
    expect(await drawWith({ died, member: { prepare: member.prepare, run } })).toEqual(expected);
    expect(run).toHaveBeenCalled();
  });
});
