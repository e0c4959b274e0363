import { setTimeout as sleep } from "node:timers/promises";
import * as tf from "@tensorflow/tfjs";
import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { recordReversal } from "../../diffusion/tensor-space.ts";
import { resultOf } from "../../models/apply.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import { gapsOf } from "../../table/dataset.ts";
import { graphicsDevice, startBackend } from "../../tensor/backend.ts";
import { installMockGpu } from "../../tensor/checks/mock-device.ts";
import { Parameters, train } from "../../tensor/index.ts";
import { MOST_DEVICE_BYTES, OutOfMemoryError } from "../../tensor/memory.ts";
import { waves, withGaps, withLabels } from "../../testing/data.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import { ModelDriver } from "./model-driver.ts";
import { timeFit } from "./timing.ts";

const gpu = installMockGpu();
const answerAtOnce = gpu.wait;
beforeAll(() => vi.stubEnv("SSR", false));
afterEach(() => {
  vi.restoreAllMocks();
  gpu.wait = answerAtOnce;
  graphicsDevice()?.close();
});

const data = withLabels(withGaps(waves(96), 0.1), 12);
const model = findModel("supnotmiwae");
const settings = { ...model.presets.quick, ...model.tiny, redraws: 20 };
const PHASES = {
  fitting: (driver) => driver.fit(data, { task: "impute", horizon: 0 }, settings),
  drawing: (driver, trained) => driver.draw(trained, { data, cells: gapsOf(data) }, 2, "Drawing", "draws"),
  classifying: (driver, trained) => driver.classify(trained, data),
};

async function perform(phase, backend) {
  const trained = await resultOf(PHASES.fitting(new ModelDriver(model, 1, "wasm")));
  const [driver, notes] = [new ModelDriver(model, 1, backend), []];
  const result = await resultOf(PHASES[phase](driver, trained), ({ text }) => text && notes.push(text));
  return { result, notes: notes.join(" "), backend: driver.backend };
}

it("classifies with more redraws than a shader may bind buffers", async () => {
  expect((await perform("classifying", "webgpu")).backend).toBe("webgpu");
  expect(gpu.tally.faults).toEqual([]);
});

describe.each(Object.keys(PHASES))("%s goes on with WASM, and gives its result", (phase) => {
  const refuse = () => Promise.reject(new Error("Refused"));
  it.each([
    ["has no adapter", () => vi.spyOn(navigator.gpu, "requestAdapter").mockResolvedValue(null), "not available here"],
    ["stops answering", () => Object.assign(gpu, { wait: refuse }), "device was lost"],
    [
      "throws",
      async () => {
        await startBackend("webgpu");
        vi.spyOn(tf.backend().device, "createBindGroup").mockImplementation(() => JSON.parse("{"));
      },
      "WebGPU failed",
    ],
  ])("when WebGPU %s", async (_, breakIt, note) => {
    const { result } = await perform(phase, "wasm");
    await breakIt();
    expect(await perform(phase, "webgpu")).toEqual({ result, backend: "wasm", notes: expect.stringContaining(note) });
  });
});

it("frees spare buffers to stay within the budget, and refuses one that a shader could not bind", async () => {
  await startBackend("webgpu");
  for (const extra of range(40)) tf.tidy(() => void tf.fill([2 ** 25 - 64 * extra], 1).square());
  expect(gpu.tally.peakBytes).toBeLessThanOrEqual(MOST_DEVICE_BYTES);
  expect(() => tf.tidy(() => tf.fill([2 ** 25 + 1], 1))).toThrow(OutOfMemoryError);
  expect(gpu.tally.faults).toEqual([]);
});

it("reads the frames of a reversal back together", async () => {
  await startBackend("webgpu");
  const denoiser = { predicts: "clean", predict: (state) => state.square() };
  const reversal = { shape: [2, 3], denoiser, sampler: "ddpm", betas: Array(50).fill(0.05) };
  const frames = await recordReversal(reversal, createRandom(1));
  expect(frames.map(({ step }) => step)).toEqual(range(51).reverse());
  expect(gpu.tally.readBacks).toBe(2);
});

describe("with a device that is slow to answer", () => {
  const csdi = findModel("csdi");
  const experiment = { ...DEFAULT_EXPERIMENT, model: "csdi", settings: { ...csdi.tiny, trainSteps: 120 } };

  it("reports every loss, in far fewer read-backs than steps", async () => {
    await startBackend("webgpu");
    gpu.wait = () => sleep(5);
    const parameters = Parameters.fresh(createRandom(1));
    const weight = parameters.add("weight", [2], 1);
    const plan = { parameters, steps: 100, rate: 0.1, random: createRandom(1), snapshot: () => null };
    const steps = [];
    await resultOf(
      train({ ...plan, loss: () => weight.sum() }),
      ({ type, step }) => type === "loss" && steps.push(step),
    );
    expect(steps).toEqual(range(100).map((at) => at + 1));
    // Each of eight snapshots takes three for the optimiser, and two for the losses.
    expect(gpu.tally.readBacks).toBe(40);
  });

  it("times the fit, or tells that the device failed", async () => {
    const paces = [];
    gpu.wait = () => sleep(5);
    await timeFit({ data, experiment, backend: "webgpu" }, (pace) => paces.push(pace));
    expect(paces.at(-1)).toBeGreaterThan(0);
    gpu.wait = () => Promise.reject(new Error("Refused"));
    await timeFit({ data, experiment, backend: "webgpu" }, (pace) => paces.push(pace));
    expect(paces.at(-1)).toBe("failed");
  });
});
