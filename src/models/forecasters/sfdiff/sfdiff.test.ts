import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { rateAt } from "../../../diffusion/sde.ts";
import { drawReversal } from "../../../diffusion/tensor-space.ts";
import { createRandom, normals } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { vanDerPol } from "../../../synthetic/van-der-pol.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { waves } from "../../../testing/data.ts";
import { AWKWARD_FILES, asked, forecastsFinitely, tinyForecaster, traceOf } from "../../../testing/forecasts.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { sfdiff } from "./index.ts";
import { trainingCondition, weightedLoss } from "./loss.ts";
import { createNetwork } from "./network.ts";
import { eulerWeights, gridBetas, scalesAt, weightedTime } from "./process.ts";
import { condition, eulerMaruyama, guided } from "./reversal.ts";

const networkWith = (changes = {}) =>
  onRandomWeights((store) =>
    createNetwork(
      store,
      { features: 1, window: 48, horizon: 24 },
      { ...sfdiff.presets.quick, ...sfdiff.tiny, ...changes },
    ),
  );
const history = normals(48, createRandom(1));

beforeAll(() => startBackend("wasm"));

it("draws the history too, unless self-generation is off", async () => {
  const drawn = async (changes?) =>
    resultOf(drawReversal(condition(await networkWith(changes), history, 2).reversal, createRandom(2)));
  const both = await drawn();
  expect(both).toHaveLength(2 * 72);
  expect(range(48).filter((row) => both[row] === both[72 + row] || both[row] === history[row])).toEqual([]);
  expect(await drawn({ selfGeneration: false })).toHaveLength(2 * 24);
});

it("weighs the history's rows by gamma", () => {
  const loss = (errors, gamma) =>
    weightedLoss(tf.tensor(errors, [1, 4, 1]), tf.ones([1, 4, 1]), 3, gamma).loss.dataSync()[0];
  expectNear([loss([1, 1, 1, 1], 0.1), loss([1, 1, 1, 0], 0.1), loss([1, 1, 1, 0], 0)], [0.325, 0.075, 0]);
});

it("corrupts some rows of the condition, and blanks some examples", async () => {
  const shown = trainingCondition(
    await networkWith({ corruption: 0.5 }),
    new Float32Array(48 * 400).fill(1),
    createRandom(1),
  );
  expectNear(
    [0, 1].map((value) => mean(shown.map((own) => Number(own === value)))),
    [0.2, 0.4],
    0.05,
  );
});

it("follows the variance-preserving schedule", () => {
  const weight = (time) => rateAt(time) / scalesAt(time).spread ** 2;
  expectNear([rateAt(0.5), ...Object.values(scalesAt(0.5))], [10.05, 0.281183, 0.959654]);
  expectNear([weight(0.5), weight(0.1), weightedTime(0.5)], [10.9128, 20.1508, 0.30463]);
});

it("takes a guided Euler-Maruyama step", () => {
  const { state, score, spread } = eulerWeights(0.5, 0.01);
  expectNear([state - 0.8 * score, spread], [0.96985, 0.317017]);
  expectNear(guided(tf.tensor([2]), tf.tensor([1]), 0.01).dataSync(), [2.01]);
});

it("cleans a noisy history, given the exact score", async () => {
  const predict = (state, { alphaBar }) => {
    const [a, left] = [Math.sqrt(alphaBar), 1 - alphaBar];
    const [h, f] = state.dataSync();
    const [hh, hf, ff] = [alphaBar / 3 + left, 0.3 * alphaBar, 0.46 * alphaBar + left];
    const [u, v] = [h - 2 * a, f - 1.8 * a].map((gap) => gap / (hh * ff - hf * hf));
    return tf.tensor([h - left * (ff * u - hf * v), f - left * (hh * v - hf * u)]).div(a);
  };
  const reversal = {
    shape: [2],
    betas: gridBetas(100),
    sampler: "ddpm",
    denoiser: { predicts: "clean", predict },
    start: () => tf.zeros([2]),
    // Every step is told that it is the last, which adds no noise.
    advance: (move, random) => eulerMaruyama({ ...move, to: { ...move.to, step: 0 } }, random),
  };
  expectNear(await resultOf(drawReversal(reversal, createRandom(1))), [2.0125, 1.8125], 1e-3);
});

it("couples the state's past and future", async () => {
  const network = await networkWith();
  const conditions = network.condition(tf.tensor(history, [1, 48]));
  const state = normals(72, createRandom(3));
  const output = (values) => network.predict(tf.tensor(values, [1, 72]), [0.3], conditions).dataSync();
  expect(output(state.with(47, 5)).slice(48)).not.toEqual(output(state).slice(48));
  expect(output(state.with(48, 5)).slice(0, 48)).not.toEqual(output(state).slice(0, 48));
});

it.each([18, 10])("shows the whole of %i rows being drawn", async (rows) => {
  const fitted = await tinyForecaster(sfdiff, waves(60), { acrossColumns: true, output: "noise" });
  const { firstNoisedRow, reverse, probe } = await traceOf(fitted, asked(waves(rows)));
  expect(firstNoisedRow).toBe(0);
  expect(reverse.at(-1).state[0]).toBe(probe.plain.drawn[18 - rows]);
});

it("has the paper's oscillator as a toy", () => {
  expectNear(vanDerPol(11).values.slice(-2), [1.50814, -0.78022]);
});

it.each(Object.entries(AWKWARD_FILES))("forecasts a file with %s", async (_, data) => {
  expect(await forecastsFinitely(sfdiff, data)).toBe(true);
});
