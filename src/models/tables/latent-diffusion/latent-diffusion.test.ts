import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { sdeTimes } from "../../../diffusion/sde.ts";
import { createRandom } from "../../../numeric/random.ts";
import { deviation } from "../../../numeric/summary.ts";
import { Codec, fitCoding } from "../../../prepare/coding.ts";
import { gapsOf } from "../../../table/dataset.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { reparameterise } from "../../../tensor/gaussians.ts";
import { differentiate, Parameters } from "../../../tensor/index.ts";
import { mixedRows, withGaps } from "../../../testing/data.ts";
import { expectNear } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { rowsOf } from "../../common/rows/batches.ts";
import { implementation } from "./implementation.ts";
import { latentDiffusion } from "./index.ts";
import { autoencoderLoss, createAutoencoder, observedError } from "./networks.ts";
import { forcesAt, stepDown } from "./sampler.ts";
import { betasAt, levelAt, timesOf } from "./sde.ts";

const source = withGaps(mixedRows(200), 0.2);
const data = new Codec(fitCoding(source, true), source.features).encode(source);
const settings = {
  ...latentDiffusion.presets.quick,
  autoencoderSteps: 60,
  trainSteps: 16,
  width: 16,
  steps: 20,
  compare: false,
};
const snapshots = [];
let state = null;

beforeAll(async () => {
  await startBackend("wasm");
  const fitting = implementation.fit(data, { task: "impute", horizon: 0, settings, random: createRandom(1) });
  state = await resultOf(fitting, (event) => event.type === "snapshot" && snapshots.push(event.state));
});

/** The exact score of a Gaussian with variances 4 and 0.25, decoded as z1, z1 + z2 and z2. */
function stub(gain = 1) {
  const { signal, spread } = levelAt(0.5);
  return {
    size: 2,
    predict: (z) => z.mul(tf.tensor([4, 0.25].map((v) => spread / (signal ** 2 * v + spread ** 2)))),
    decode: (z) => z.matMul(tf.tensor([1, 1, 0, 0, 1, 1], [2, 3])).mul(gain),
  };
}
const known = (values, observed = values.map(() => [1, 1, 0])) => ({
  values: tf.tensor(values),
  observed: tf.tensor(observed),
});

it("scores the autoencoder on observed cells alone", () => {
  const decoded = tf.zeros([1, 4]);
  const error = () => observedError(tf.tensor([[1, 2, 3, 4]]), tf.tensor([[1, 0, 1, 0]]), decoded);
  const { value, gradients } = differentiate(error, [decoded]);
  expectNear(value.dataSync(), [10]);
  expectNear(gradients[0].dataSync(), [-2, 0, -6, 0]);
  const rows = { shape: [1, 2], values: Float32Array.of(3, 0), observed: Float32Array.of(1, 0) };
  const fixed = {
    encode: () => ({ mean: tf.zeros([1, 2]), logSpread: tf.zeros([1, 2]) }),
    decode: () => tf.tensor([[1, 50]]),
  };
  expectNear(autoencoderLoss(fixed, rows, createRandom(1)).dataSync(), [4]);
});

it("diffuses short codes of deviation 1, and leaves the autoencoder as it was", () => {
  const { size, encode } = createAutoencoder(Parameters.from(state.autoencoder.weights), 5, settings);
  expect(size).toBeLessThan(5);
  expect(state.score.weights["input.weight"].length).toBe(size * settings.width);
  const [before] = snapshots.filter(({ score }) => score);
  expect(state.autoencoder.weights).toEqual(before.autoencoder.weights);
  expect(Object.keys(state.score.weights).join()).not.toMatch(/coder/);
  const rows = rowsOf(data, state.scaling);
  const codes = reparameterise(encode(tf.tensor(rows.values, rows.shape)), createRandom(3));
  expect(deviation(codes.mul(state.codeScale).dataSync())).toBeCloseTo(1, 1);
});

it("guides through the score network, and steps by Euler-Maruyama", () => {
  const z = tf.tensor([[1, 1]]);
  const { score, estimate, gradient, guidance } = forcesAt(stub(), z, 0.5, known([[2, 3, 0]]), 1);
  expectNear(score.dataSync(), [-0.80828, -1.06304]);
  expectNear(estimate.dataSync(), [0.9091, 0.07473]);
  expectNear(gradient.dataSync(), [2.82464, 0.15066]);
  expectNear(guidance.dataSync(), [1.33353, 0.07113]);
  expectNear(stepDown(z, score.add(guidance), 0.5, 0.49).dataSync(), [1.10304, 0.95056]);
  expectNear(stepDown(z, score, 0.5, 0.49).dataSync(), [0.96902, 0.94341]);
});

it("gives guidance the score's length in each row, whatever the error's scale or the other rows", () => {
  const rows = known([
    [60, 90, 0],
    [-300, 10, 0],
  ]);
  const { score, guidance } = forcesAt(
    stub(30),
    tf.tensor([
      [1, 1],
      [3, -2],
    ]),
    0.5,
    rows,
    1,
  );
  expectNear(guidance.dataSync().slice(0, 2), [1.33353, 0.07113]);
  expectNear(guidance.square().sum(1).dataSync(), score.square().sum(1).dataSync());
});

it("generates when nothing is known", async () => {
  const empty = { ...data, values: data.values.map(() => Number.NaN) };
  const fitted = implementation.open(state, settings);
  const draw = (task) =>
    resultOf(fitted.fill({ task, data: empty, cells: gapsOf(empty), draws: 1 }).run(0, createRandom(2)));
  expect(await draw("impute")).toEqual(await draw("generate"));
});

it("shows decoded codes as its forward process, on any schedule", async () => {
  expectNear(timesOf(betasAt(sdeTimes(20))), sdeTimes(20));
  const trace = (betas) =>
    implementation.open(state, settings).trace({ task: "impute", data, draws: 1, betas }, createRandom(2));
  const { forward, latent, probe } = await trace();
  expect(latent.forward.length).toBe(forward.length);
  expect(latent.forward[0]).toEqual(probe.codes);
  const rows = rowsOf(data, state.scaling);
  const whole = [...Array(data.rows).keys()].find((row) => !rows.observed.subarray(5 * row, 5 * row + 5).includes(0));
  expectNear(forward[0].subarray(5 * whole, 5 * whole + 5), probe.reconstruction.subarray(5 * whole, 5 * whole + 5));
  expect((await trace([0.1, 0.5, 0.999])).reverse.map(({ step }) => step)).toEqual([3, 2, 1, 0]);
});
