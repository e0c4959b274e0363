import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { noise, Parameters, read, readAll } from "../../../tensor/index.ts";
import { waves } from "../../../testing/data.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { normaliseWindows } from "../common/windows.ts";
import { createAutoencoder, createPyramid } from "./autoencoder.ts";
import { starForecaster, traceStar } from "./forecast.ts";
import { star } from "./index.ts";
import { blend, drawDeltas, refinementLoss } from "./loss.ts";
import { climb, createNetwork, forecastLadder } from "./network.ts";
import { blurred, patchFor, scaleSizes, times, tokensIn } from "./scales.ts";

const sizes = { ...star.presets.quick, features: 1, horizon: 96, patch: 12, width: 8, hidden: 8 };
const build = (changes = {}) =>
  onRandomWeights((store) => createNetwork(store, createAutoencoder(store, sizes), { ...sizes, ...changes }));
const history = () => noise([1, 96], createRandom(1));
const data = waves(192, 1);
const windows = [{ start: 0, group: data.groups[0] }];

beforeAll(() => startBackend("wasm"));

it("splits tokens into residuals that add up to them", async () => {
  const { split, join } = createPyramid(
    Parameters.from({}),
    [1, 2, 4],
    new Array(3).fill((x) => x),
  );
  const residuals = split(tf.tensor([1, 3, 2, 6], [1, 4, 1]));
  expectNear(await read(() => tf.concat(residuals, 1)), [3, -1, 1, -1, 0.5, -1.5, 2]);
  expectNear(await read(() => tf.concat(join(residuals).slice(1), 1)), [2, 2.5, 3.5, 4, 1, 3, 2, 6]);
});

it("blurs the target to each scale", () => {
  expectNear(blurred(range(8), 2), [1.5, 1.5, 2, 3, 4, 5, 5.5, 5.5]);
  expectNear(blurred(range(8), 8), range(8));
  expect(scaleSizes(56)).toEqual([2, 4, 8, 16, 32, 56]);
});

it.each([12, 24, 48, 96])("keeps several scales for a horizon of %i in the quick preset", (horizon) => {
  expect(scaleSizes(tokensIn(horizon, patchFor(star.presets.quick, horizon))).length).toBeGreaterThan(1);
});

it("lets a token see its own block and earlier ones, and describes its autoencoder to the view", async () => {
  const network = await build();
  const request = { task: "forecast", horizon: 96, data, draws: 1 };
  const { probe } = await traceStar(network, sizes, request);
  expect(probe.blocks).toEqual([16, 2, 4, 8, 16]);
  expect(probe.attention.length).toBe(2116);
  expect(probe.attention.filter((weight) => weight > 0).length).toBe(1356);
  const { decode, join, split, encodeFuture } = network.autoencoder;
  const coarsest = await read(() => decode(join(split(encodeFuture(history())))[0]));
  expectNear(times([...(await read(history)), 1], probe.autoencoder.subarray(0, 97 * 96)), coarsest, 1e-3);
});

it("moves a block's first output with its last input, and leaves earlier blocks alone", async () => {
  const network = await build();
  const nudge = tf
    .oneHot([7], 8)
    .toFloat()
    .reshape([1, 8, 1])
    .mul(noise([8], createRandom(2)));
  const mapsWith = (factor) =>
    readAll(() => {
      const inputOf = (coarser, scale) => network.enlarge(coarser, scale - 1).add(scale === 2 ? nudge.mul(factor) : 0);
      return { ...climb(network, network.begin(history()), 3, {}, inputOf) };
    });
  const [plain, nudged] = [await mapsWith(0), await mapsWith(5)];
  expect([nudged[0], nudged[1]]).toEqual([plain[0], plain[1]]);
  expect(nudged[2].slice(0, 8)).not.toEqual(plain[2].slice(0, 8));
});

it("refines three times, and a pass over the loop's own inputs repeats the loop", async () => {
  const network = await build();
  const inputs = [];
  const refine = (memory, input, ...rest) => inputs.push(input) && network.refine(memory, input, ...rest);
  const looped = forecastLadder({ ...network, refine }, history());
  expect(inputs.length).toBe(3);
  const { join, decode } = network.autoencoder;
  const forced = climb(network, network.begin(history()), 4, {}, (_, scale) => inputs[scale - 1]);
  expectNear(await read(() => decode(join(forced)[3])), await read(() => looped[3]), 1e-5);
});

it("blends a little of its own guesses into the training inputs", async () => {
  expectNear(await read(() => blend(tf.tensor([1, 1]), tf.tensor([3, 3]), tf.tensor([0.1, 0]))), [1.181818, 1]);
  expect(mean(drawDeltas(20000, 0.1, createRandom(1)).map((delta) => delta / (1 + delta)))).toBeCloseTo(0.046898, 3);
  const [network, batch] = [await build(), normaliseWindows(data, windows, 96, 96)];
  const lossAt = (augmentation) =>
    read(() => refinementLoss(network, { ...sizes, augmentation }, batch, createRandom(1)).loss);
  expect(await lossAt(0.1)).not.toEqual(await lossAt(0));
});

it.each([true, false])("forecasts from the history alone, with the global shape %s", async (globalShape) => {
  const { draw } = starForecaster(await build({ globalShape }), sizes);
  const forecast = (change) =>
    resultOf(draw({ ...data, values: data.values.map(change) }, windows, 1, createRandom(1)));
  const plain = await forecast((value) => value);
  expect(await forecast((value, row) => (row >= 96 ? 1e6 : value))).toEqual(plain);
  expect(await forecast((value, row) => (row === 95 ? 3 : value))).not.toEqual(plain);
});
