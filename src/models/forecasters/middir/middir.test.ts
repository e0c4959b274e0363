import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { drawReversal } from "../../../diffusion/tensor-space.ts";
import { eachSeries, joinSeries } from "../../../numeric/grids.ts";
import { createRandom, normals } from "../../../numeric/random.ts";
import { mean } from "../../../numeric/summary.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { noise, Parameters, selfBlock } from "../../../tensor/index.ts";
import { waves } from "../../../testing/data.ts";
import { AWKWARD_FILES, asked, forecastsFinitely, tinyForecaster, traceOf } from "../../../testing/forecasts.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { ForecastExamples } from "../common/examples.ts";
import { normaliseWindows, toZScores } from "../common/windows.ts";
import { middir } from "./index.ts";
import { memoryOf } from "./memory.ts";
import { createNetwork, patching, tokenCount } from "./network.ts";
import { CaseIndex, nearest, referenceOf } from "./retrieval.ts";
import { guidanceDirection, guidedReversal, middirForecaster } from "./reversal.ts";

const tiny = { ...middir.presets.quick, ...middir.tiny };
const shape = { features: 3, window: 12, horizon: 6 };
const networkWith = (changes = {}) => onRandomWeights((store) => createNetwork(store, shape, { ...tiny, ...changes }));
const [history, state] = [normals(36, createRandom(1)), normals(18, createRandom(2))];
const output = (network, past, noisy) =>
  network.denoise(tf.tensor(noisy, [3, 1, 6]), [2], network.encode(past)).dataSync();

beforeAll(() => startBackend("wasm"));

it("mixes the columns' histories, and never their futures", async () => {
  const [mixing, apart] = [await networkWith(), await networkWith({ acrossColumns: false })];
  const first = (network, past, noisy) => output(network, past, noisy).slice(0, 6);
  expect(first(mixing, history.with(15, 4), state)).not.toEqual(first(mixing, history, state));
  expect(first(mixing, history, state.with(8, 4))).toEqual(first(mixing, history, state));
  expect(first(apart, history.with(15, 4), state)).toEqual(first(apart, history, state));
});

it("treats all columns alike, however many there are", async () => {
  const network = await networkWith();
  const turned = (values) => joinSeries(eachSeries(values, values.length / 3).reverse());
  expectNear(output(network, turned(history), turned(state)), turned(output(network, history, state)));
  const [few, many] = [3, 30].map((features) => {
    const store = Parameters.fresh(createRandom(1));
    createNetwork(store, { ...shape, features }, tiny);
    return store.size;
  });
  expect(many).toBe(few);
});

it.each([1, 7])("retrieves by cosine, with a key scaled by %i", (scale) => {
  const entries = [
    [1, 0, 1, 2],
    [scale, scale, 3, 6],
    [0, 1, 10, 10],
    [-1, 0, -5, -5],
  ].map((row) => ({
    key: Float32Array.from(row.slice(0, 2)),
    future: Float32Array.from(row.slice(2)),
  }));
  const query = Float32Array.of(2, 1);
  expectNear(
    nearest(entries, query, 4).map(({ similarity }) => similarity),
    [0.948683, 0.894427, 0.447214, -0.894427],
  );
  expectNear(referenceOf(nearest(entries, query, 2)), [2.029437, 4.058875]);
});

it("shifts each step by a gap of unit deviation, and not at all without guidance", async () => {
  for (const size of [1, 100]) {
    expectNear(
      guidanceDirection(tf.tensor([1, -1, 3, -3]).mul(size), tf.zeros([4])).dataSync(),
      [0.447214, -0.447214, 1.341641, -1.341641],
    );
  }
  const network = await networkWith();
  const conditions = { keys: network.encode(history).dataSync(), references: eachSeries(state, 6) };
  const drawn = (guidance, changes = {}) =>
    resultOf(drawReversal({ ...guidedReversal(network, { ...conditions, guidance }, 1), ...changes }, createRandom(1)));
  const distance = (values) => mean(values.map((value, at) => Math.abs(value - state[at])));
  expect(await drawn(0)).toEqual(await drawn(0, { advance: undefined }));
  expect(distance(await drawn(0.02))).toBeLessThan(0.9 * distance(await drawn(0)));
});

it("starts with blocks that change nothing, on patches that lose nothing", () => {
  const store = Parameters.fresh(createRandom(1));
  const tokens = noise([2, 1, 3, 8], createRandom(1));
  expectNear(selfBlock(store, "block", 8, tiny)(tokens, noise([2, 8], createRandom(2))).dataSync(), tokens.dataSync());
  expect(tokenCount(96, 16)).toBe(11);
  for (const horizon of [96, 30, 1]) {
    const [{ cut, join }, series] = [patching(store, horizon, 16), noise([1, horizon], createRandom(3))];
    expectNear(series.matMul(cut).matMul(join).dataSync(), series.dataSync());
  }
});

it("follows a column's scale and level", async () => {
  const [network, data] = [await networkWith({ guidance: 0.02 }), waves(60)];
  const index = new CaseIndex(network, memoryOf(data, new ForecastExamples("", data, tiny, 6), 60));
  const drawn = (values) =>
    resultOf(
      middirForecaster(network, index).draw(
        { ...data, values },
        [{ start: 42, group: data.groups[0] }],
        1,
        createRandom(1),
      ),
    );
  const moved = await drawn(data.values.map((value, cell) => (cell % 3 === 0 ? 3 * value + 5 : value)));
  expectNear(
    moved,
    (await drawn(data.values)).map((value, at) => (at < 6 ? 3 * value + 5 : value)),
    2e-3,
  );
});

it("pulls a forecast towards what it retrieves", async () => {
  const [network, data] = [await networkWith(), waves(60)];
  const index = new CaseIndex(network, memoryOf(data, new ForecastExamples("", data, tiny, 6), 60));
  const places = [{ start: 42, group: data.groups[0] }];
  const windows = normaliseWindows(data, places, 12, 6);
  const matches = await index.retrieve(data, places, network.encode(windows.history).dataSync());
  const reference = toZScores(joinSeries(matches.map(referenceOf)), windows, shape);
  const distanceWith = async (cases) => {
    const drawn = await resultOf(middirForecaster(network, cases).draw(data, places, 1, createRandom(1)));
    return mean(drawn.map((value, at) => Math.abs(value - reference[at])));
  };
  expect(await distanceWith(index)).toBeLessThan(await distanceWith(undefined));
});

it("stores no held-out row, and never retrieves the asked future itself", async () => {
  const long = waves(300);
  expect(memoryOf(long, new ForecastExamples("", long, { ...tiny, validation: 0.2 }, 6), 1e4).values).toHaveLength(
    240 * 3,
  );
  const fitted = await tinyForecaster(middir, waves(60), { cases: 1000 });
  const firstRows = async (data) => (await traceOf(fitted, asked(data))).probe.cases.flat().map(({ row }) => row);
  expect(await firstRows({ ...waves(18), time: null })).toContain(12);
  expect(Math.min(...(await firstRows(waves(18))))).toBeGreaterThanOrEqual(18);
});

it.each(Object.entries(AWKWARD_FILES))("forecasts a file with %s", async (_, data) => {
  expect(await forecastsFinitely(middir, data)).toBe(true);
});
