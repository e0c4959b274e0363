import * as tf from "@tensorflow/tfjs";
import { beforeAll, describe, expect, it } from "vitest";
import { stepWeights } from "../../../diffusion/sampler.ts";
import { drawReversal } from "../../../diffusion/tensor-space.ts";
import { invertLower } from "../../../numeric/cholesky.ts";
import { createRandom } from "../../../numeric/random.ts";
import { flatness, powerSpectrum } from "../../../numeric/spectrum.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { irregularCurves } from "../../../synthetic/processes.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { read } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { resultOf } from "../../apply.ts";
import { coloured, covariance, noiseFactor } from "./covariance.ts";
import { implementation } from "./implementation.ts";
import { processDiffusion } from "./index.ts";
import { betasOf, timeAt } from "./levels.ts";
import { processLoss } from "./loss.ts";
import { ancestralMove, eulerMove } from "./moves.ts";
import { condition } from "./reversal.ts";

const { quick, paper } = processDiffusion.presets;
const TIMES = [0, 0.1, 0.3];
const [GP, OU] = ["gp", "ou"].map((noise) => ({ noise, noiseLength: 0.2 }));
const WHITE = Float32Array.of(1, -1, 0.5);
const near = (values, digits = 3) => [...values].map((value) => expect.closeTo(value, digits));
const column = (values) => tf.tensor([...values], [1, values.length, 1]);
const empty = new Float32Array(3);
const points = { values: empty, observed: empty, times: Float32Array.from(TIMES), shape: [1, 3, 1] };

function stubbed(changes, output, betas = betasOf(changes.form ?? "discrete", 100)) {
  const network = () => ({ side: () => [], output });
  return { role: "generator", features: 1, window: 3, span: 1, betas, settings: { ...paper, ...changes }, network };
}

beforeAll(() => startBackend("wasm"));

describe("process diffusion", () => {
  it("factors the covariance at irregular times", () => {
    expect([...noiseFactor(TIMES, GP, 0)]).toEqual(near([1, 0, 0, 0.7788, 0.6273, 0, 0.1054, 0.4556, 0.8839]));
    expect([...noiseFactor(TIMES, OU, 0)]).toEqual(near([1, 0, 0, 0.6065, 0.7951, 0, 0.2231, 0.2925, 0.9299]));
  });

  it.each([
    ["gp", [1.4, 1.6909, 2.455]],
    ["ou", [1.4, 1.4869, 2.6373]],
    ["white", [1.4, 1, 2.7]],
  ])("corrupts with %s noise, and trains on the white noise behind it", async (noise, expected) => {
    let seen = null;
    const answer = ([, noisy]) => {
      seen = [...noisy.dataSync()];
      return column(WHITE);
    };
    const process = stubbed({ noise, noiseLength: 0.2 }, answer, [0.36]);
    const batch = {
      ...points,
      values: Float32Array.of(1, 2, 3),
      observed: Float32Array.of(1, 1, 1),
      visible: empty,
      steps: [1],
    };
    expect([...(await read(() => processLoss(process, batch, 0, column(WHITE))))]).toEqual([0]);
    expect(seen).toEqual(near(expected));
    const [asImputer] = await read(() => processLoss({ ...process, role: "csdi" }, batch, 0, column(WHITE)));
    expect(asImputer > 0.1).toBe(noise !== "white");
  });

  it("drifts along Sigma times the score in the continuous form", async () => {
    const [state, clean] = [column([1.4, 1.6909, 2.455]), column([1, 2, 3])];
    const [from, to] = [0.64, 0.7].map((alphaBar) => ({ step: 1, alphaBar }));
    const added = (timeAt(0.64) - timeAt(0.7)) * (0.1 + 19.9 * timeAt(0.64));
    const drift = await read(() =>
      eulerMove({ state, clean, from, to }, () => column(empty))
        .sub(state)
        .div(added)
        .sub(state.div(2)),
    );
    expect([...drift]).toEqual(near([-1.6667, -0.2525, -0.1529]));
  });

  it.each([
    ["discrete", "ddpm"],
    ["continuous", "ddpm"],
    ["continuous", "ddim"],
  ])("keeps the covariance through every step: %s, %s", async (form, sampler) => {
    // The exact denoiser for data that are themselves process noise.
    const inverse = tf.tensor(Float32Array.from(invertLower(noiseFactor(TIMES, GP), 3)), [3, 3]);
    const betas = betasOf(form, 100);
    const barAt = (step) =>
      form === "discrete"
        ? betas.slice(0, step).reduce((bar, beta) => bar * (1 - beta), 1)
        : Math.exp(-0.001 * step - 9.95e-4 * step ** 2);
    const exact = ([, state], [step]) =>
      tf
        .matMul(state.squeeze([2]), inverse, false, true)
        .expandDims(2)
        .mul(Math.sqrt(1 - barAt(step)));
    const draws = 4000;
    const { reversal, dispose } = condition(stubbed({ ...GP, form, sampler }, exact), points, 0, draws);
    const drawn = await resultOf(drawReversal(reversal, createRandom(1))).finally(dispose);
    covariance(TIMES, GP).forEach((expected, at) => {
      const products = range(draws).map((draw) => drawn[3 * draw + (at % 3)] * drawn[3 * draw + Math.floor(at / 3)]);
      expect(Math.abs(mean(products) - expected)).toBeLessThan(0.08);
    });
  });

  it("has Ornstein-Uhlenbeck noise that follows its own recursion", () => {
    expect([...coloured(noiseFactor(TIMES, OU, 0), WHITE)]).toEqual(near([1, -0.1885, 0.3956]));
  });

  it("is a plain DDPM once the correlation is gone", async () => {
    const added = coloured(noiseFactor(TIMES, { noise: "ou", noiseLength: 1e-9 }, 0), WHITE);
    expect(added).toEqual(WHITE);
    const [state, predicted, beta] = [[1, 2, 3], [0.3, 0.2, -0.1], 0.2];
    const clean = column(state.map((x, at) => (x - 0.6 * predicted[at]) / 0.8));
    const [from, to] = [0.64, 0.8].map((alphaBar) => ({ step: 1, alphaBar }));
    const move = { state: column(state), clean, from, to, weights: stepWeights(0.64, 0.8, 1) };
    const ddpm = state.map(
      (x, at) => (x - (beta / 0.6) * predicted[at]) / Math.sqrt(1 - beta) + Math.sqrt(beta) * WHITE[at],
    );
    expect([...(await read(() => ancestralMove(move, () => column(added))))]).toEqual(near(ddpm));
  });

  it.each([
    ["gp", 0.05, 0.444, 0.681],
    ["gp", 0.1, 0.147, 0.198],
    ["ou", 0.2, 0.402, 0.298],
    ["white", 1, 1, 2],
  ])("knows how flat and how rough %s noise of length %f is", (noise, noiseLength, flat, rough) => {
    // Each column of L is one independent part of the noise, so their powers add.
    const lower = noiseFactor(
      range(32).map((at) => at / 31),
      { noise, noiseLength },
    );
    expect(flatness(powerSpectrum(lower, 32).subarray(1))).toBeCloseTo(flat, 2);
    expect(32 * mean(lower.subarray(32).map((value, at) => (value - lower[at]) ** 2))).toBeCloseTo(rough, 2);
  });

  it("shows a forward process that ends short of white noise, and draws on finer grids", async () => {
    const goal = { task: "impute", horizon: 0 };
    const data = withGaps(waves(32, 6), 0.2);
    const traceWith = async (noise) => {
      const settings = { ...quick, ...processDiffusion.tiny, steps: 12, noise };
      const state = await resultOf(implementation.fit(data, { ...goal, settings, random: createRandom(1) }));
      const fitted = await implementation.open({ ...state, span: 31 }, settings);
      const small = { ...data, values: data.values.map((value) => value / 50) };
      return fitted.trace({ ...goal, data: small, draws: 1 }, createRandom(2)).finally(fitted.dispose);
    };
    const [own, white] = [await traceWith("ou"), await traceWith("white")];
    expect(flatness(powerSpectrum(own.forward.at(-1), 6))).toBeLessThan(0.4);
    expect(flatness(powerSpectrum(white.forward.at(-1), 6))).toBeGreaterThan(0.8);
    expect(own.probe.grids.map(({ places }) => places.length)).toEqual([32, 63, 125]);
  });

  it("interpolates as a neural process from the real time stamps", async () => {
    const truth = irregularCurves(150);
    const errorOn = async (data) => {
      const settings = { imputer: "neural-process", trainSteps: 150, noiseLength: 0.1, learningRate: 0.01, hidden: 16 };
      const { cells, values } = await fitAndFill(processDiffusion, withGaps(data, 0.2), { draws: 2, settings });
      return mean(values.map((value, at) => Math.abs(value - truth.values[cells[at >> 1]])));
    };
    expect(await errorOn(truth)).toBeLessThan(0.9 * (await errorOn({ ...truth, time: null })));
  }, 60_000);
});
