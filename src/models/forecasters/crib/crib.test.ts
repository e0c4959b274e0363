import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { reparameterise } from "../../../tensor/gaussians.ts";
import { differentiate, Parameters, read, readAll } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { expectNear } from "../../../testing/networks.ts";
import { fitModel } from "../../apply.ts";
import { crib } from "./index.ts";
import { compactness, cribLoss, inconsistency } from "./loss.ts";
import { createNetwork, tokenCodes } from "./network.ts";
import { damaged, futuresOf, historiesOf } from "./views.ts";

const sizes = { ...crib.presets.paper, features: 7, horizon: 24, dropout: 0 };
const data = withGaps(waves(48, 7), 0.3);
const windows = [{ start: 0, group: data.groups[0] }];
const [history, future] = [historiesOf(data, windows, sizes), futuresOf(data, windows, sizes)];
const build = (changes = {}, store = Parameters.fresh(createRandom(1))) =>
  createNetwork(store, { ...sizes, ...changes });
const forecast = (network, view, pass = {}) =>
  read(() => {
    const encoded = network.encode(view, pass);
    return network.predict(encoded.mean, encoded);
  });

beforeAll(() => startBackend("wasm"));

it("attends over every patch of every column at once", async () => {
  const shapes = [];
  await forecast(build(), history, { watch: (weights) => shapes.push(weights.shape) });
  expect(shapes).toEqual(new Array(2).fill([1, 4, 21, 21]));
  const changed = { ...history, values: history.values.map((value, cell) => (cell % 7 === 1 ? value ** 2 : value)) };
  const firstColumn = async (changes, view) => (await forecast(build(changes), view)).slice(0, 24);
  expect(await firstColumn({}, changed)).not.toEqual(await firstColumn({}, history));
  const apart = { acrossColumns: false };
  expect(await firstColumn(apart, changed)).toEqual(await firstColumn(apart, history));
});

it("reads gaps as zeros, and scores no missing target", async () => {
  expect(history.observed).toContain(0);
  expect(history.values.every((value, cell) => history.observed[cell] === 1 || value === 0)).toBe(true);
  const spoiled = ({ values, observed }) => ({
    observed,
    values: values.map((value, cell) => (observed[cell] ? value : 1e6)),
  });
  const lossOn = (past, ahead) => read(() => cribLoss(network, sizes, past, ahead, createRandom(1), 1).loss);
  const network = build({ scaleByObserved: true });
  expect(await lossOn(spoiled(history), spoiled(future))).toEqual(await lossOn(history, future));
  expect(await forecast(network, spoiled(history))).toEqual(await forecast(network, history));
});

it("penalises the divergence from a standard normal with a positive sign", async () => {
  const tokens = { mean: tf.tensor([1, 0, 0, 0], [2, 2]), logSpread: tf.tensor([0.5, 2, 1, 1], [2, 2]).log() };
  expectNear(await read(() => compactness(tokens)), [1.625, 0]);
});

it("pulls the two views together, down to the convolutions", async () => {
  expectNear(await read(() => inconsistency(tf.tensor([1, 2, 3, 4], [2, 2]), tf.tensor([1, 0, 0, 0], [2, 2]))), [7.25]);
  const store = Parameters.fresh(createRandom(1));
  const network = build({}, store);
  const termsWith = (changes) =>
    cribLoss(network, { ...sizes, ...changes }, history, future, createRandom(1), sizes.trainSteps);
  expectNear(await read(() => termsWith({ extraGaps: 0, jitter: 0 }).consistency), [0], 1e-10);
  const terms = await readAll(() => termsWith({}));
  expect(terms.consistency[0]).toBeGreaterThan(1e-4);
  expectNear(terms.loss, [terms.forecast[0] + 1e-6 * terms.compactness[0] + terms.consistency[0]], 1e-5);
  const firstConvolution = store.variables[2];
  expect(firstConvolution.shape).toEqual([24, 64]);
  const gradient = await read(() => differentiate(() => termsWith({}).consistency, [firstConvolution]).gradients[0]);
  expect(gradient.some((value) => value !== 0)).toBe(true);
});

it("raises the consistency weight from almost nothing to its full value in training", async () => {
  const weightsWith = async (changes) => {
    const settings = { ...crib.presets.paper, ...crib.tiny, klWeight: 0, extraGaps: 0.5, ...changes };
    const curves = { loss: [], forecast: [], consistency: [] };
    const context = { task: "forecast", horizon: 4, settings, random: createRandom(1) };
    for await (const event of fitModel(crib, data, context)) curves[event.series]?.push(event.value);
    return curves.loss.map((loss, step) => (loss - curves.forecast[step]) / curves.consistency[step]);
  };
  expectNear(await weightsWith({}), [0.06, 0.2865, 0.7316, 1], 1e-3);
  expectNear(await weightsWith({ consistencyRamp: 0 }), [1, 1, 1, 1], 1e-3);
});

it("drops a tenth of the observed cells in the second view, and leaves gaps without noise", () => {
  const observed = Float32Array.from({ length: 2000 }, (_, cell) => cell % 2);
  const second = damaged({ values: observed, observed }, 0.1, 1, createRandom(1));
  expect(second.observed.every((seen, cell) => seen <= observed[cell])).toBe(true);
  expect(Math.abs(second.observed.filter(Boolean).length - 900)).toBeLessThan(30);
  expect(second.values.every((value, cell) => (second.observed[cell] ? value !== 1 : value === 0))).toBe(true);
});

it("samples its bottleneck in training alone", async () => {
  const network = build();
  const drawn = (seed) =>
    read(() => reparameterise(network.bottleneck(network.encode(history).mean), createRandom(seed)));
  expect(await drawn(1)).not.toEqual(await drawn(2));
  expect(await forecast(network, history)).toEqual(await forecast(network, history));
  expectNear(tokenCodes(2, 8).slice(8, 12), [0.841471, 0.540302, 0.099833, 0.995004]);
});
