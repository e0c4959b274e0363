import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { cheapestAssignment } from "../../../numeric/assignment.ts";
import { createRandom, normals } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { ring } from "../../../synthetic/ring.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { completed } from "../../../table/draws.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate, Parameters } from "../../../tensor/index.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear } from "../../../testing/networks.ts";
import { couplingBlock, inSequence } from "../common/coupling/blocks.ts";
import { rowsInBatch } from "./derived.ts";
import { tdm } from "./index.ts";
import { createBlocks, selu, softClamp } from "./map.ts";
import { Matcher } from "./matcher.ts";
import { pairedCost, partnersOf } from "./transport.ts";

beforeAll(() => startBackend("wasm"));

const { paper, quick } = tdm.presets;
const fresh = () => Parameters.fresh(createRandom(1));
const mapOf = (store, settings) => {
  const map = inSequence(createBlocks(store, 4, settings));
  return (x) => map.forward(x).rows;
};
const whole = (rows) => ({
  shape: [rows.length, 2],
  values: Float32Array.from(rows.flat()),
  observed: new Float32Array(2 * rows.length).fill(1),
});
const gappy = () => ({
  shape: [12, 4],
  values: normals(48, createRandom(2)),
  observed: new Float32Array(48).map((_, cell) => Number(cell % 5 > 0)),
});
const lossOf = async (rows, first, second, map = (x) => x, cost = "squared") =>
  (await new Matcher(whole(rows), map, [], cost).step(first, second, 0)).loss;
// biome-ignore format: two batches
const six = [[0, 0], [1, 0], [0, 2], [1, 1], [0, 3], [-1, 0]];

it("matches batches exactly, in whatever order they come", async () => {
  expect([...partnersOf(whole(six).values, 2, "squared")]).toEqual([2, 0, 1]);
  expectNear(pairedCost(tf.tensor(six), "squared").dataSync(), [5.666667]);
  expect(await lossOf(six, [0, 1, 2], [3, 4, 5])).toBeCloseTo(1);
  expect(await lossOf(six, [2, 0, 1], [4, 3, 5])).toBeCloseTo(1);
  expect(await lossOf(six, [0, 1, 2], [3, 4, 5], (x) => x.mul(2))).toBeCloseTo(4);
  expect(await lossOf(six, [0, 1, 2], [3, 4, 5], (x) => x.mul(2), "euclidean")).toBeCloseTo(2);
  const paired = tf.tensor([0, 1, 2, 5, 3, 4].map((row) => six[row]));
  const [slopes] = differentiate(() => pairedCost(paired, "squared"), [paired]).gradients;
  expectNear(slopes.dataSync().slice(0, 6), [2 / 3, 0, 0, -2 / 3, 0, -2 / 3]);
});

it("matches after the map", async () => {
  // biome-ignore format: two batches
  const rows = [[0, 0], [2, 1], [0, 1], [2, 0]];
  expect(await lossOf(rows, [0, 1], [2, 3])).toBeCloseTo(1);
  expect(await lossOf(rows, [0, 1], [2, 3], (x) => x.mul([0.25, 2]))).toBeCloseTo(0.25);
});

it("moves the second half of a block by the new first half", () => {
  const block = couplingBlock(fresh(), [0, 1], () => ({ logScale: softClamp, shift: (x) => x }));
  const x = tf.tensor([[0.5, -1]]);
  expectNear(block.forward(x).rows.dataSync(), [-0.815881, -1.234626]);
  const jacobian = range(2).flatMap((output) => {
    const { gradients } = differentiate(() => block.forward(x).rows.slice([0, output], [1, 1]).sum(), [x]);
    return [...gradients[0].dataSync()];
  });
  expectNear(jacobian, [0.368238, 1.1171, 0.250483, 1.17862]);
  expectNear(selu(tf.tensor([-1, 2])).dataSync(), [-1.111331, 2.101402]);
});

it("inverts, bounds each scale, and keeps volume when asked", () => {
  const x = tf.tensor(normals(50, createRandom(3)), [10, 5]);
  const map = inSequence(createBlocks(fresh(), 5, paper));
  expectNear(map.inverse(map.forward(x).rows).rows.dataSync(), x.dataSync(), 1e-3);
  expectNear(
    softClamp(tf.tensor([-1e6, 1e6]))
      .exp()
      .dataSync(),
    [0.1356, 7.375],
    1e-3,
  );
  const kept = inSequence(createBlocks(fresh(), 5, { ...paper, keepVolume: true })).forward(x);
  expectNear(tf.concat(kept.logScales, 1).sum(1).dataSync(), range(10).fill(0));
});

it("is plain transport imputation while the last layers stay at zero", async () => {
  const [plain, zeroed] = [gappy(), gappy()];
  const matchers = [
    new Matcher(plain, mapOf(fresh(), { ...paper, transform: "identity" }), [], "squared"),
    new Matcher(zeroed, mapOf(fresh(), { ...paper, identityStart: true }), [], "squared"),
  ];
  for (const step of range(4)) {
    for (const matcher of matchers) await matcher.step([step, 5, 6], [7, 8, step + 1], 0.01);
    expectNear(zeroed.values, plain.values, 1e-6);
  }
  expect(plain.values).not.toEqual(gappy().values);
});

it("moves the map, and the sampled gaps alone, in one step", async () => {
  const [table, store] = [gappy(), fresh()];
  const map = mapOf(store, paper);
  const weights = await store.export();
  await new Matcher(table, map, store.variables, "squared").step([0, 1, 2], [3, 4, 5], 0.01, 0.01);
  gappy().values.forEach((before, cell) => {
    if (table.observed[cell] || cell >= 24) expect(table.values[cell]).toBe(before);
    else expect(Math.abs(table.values[cell] - before)).toBeCloseTo(0.1, 4);
  });
  expect(await store.export()).not.toEqual(weights);
});

it("assigns as cheaply as a search of all 720 permutations", () => {
  const random = createRandom(4);
  for (const trial of range(30)) {
    const costs = new Float64Array(36).map(() => (trial % 2 ? random.uniform() : random.integer(4)));
    const search = (free, row = 0) =>
      row === 6
        ? 0
        : Math.min(
            ...free.map(
              (at) =>
                costs[row * 6 + at] +
                search(
                  free.filter((other) => other !== at),
                  row + 1,
                ),
            ),
          );
    const found = cheapestAssignment(costs, 6);
    expect(found.toSorted()).toEqual(Int32Array.from(range(6)));
    expect(found.reduce((sum, column, row) => sum + costs[row * 6 + column], 0)).toBeCloseTo(search(range(6)), 10);
  }
});

it("shrinks the batch on a small table, and refuses one column", () => {
  expect([210, 748].map((rows) => rowsInBatch(paper, rows, 7))).toEqual([64, 256]);
  expect(tdm.misfit(datasetOf("table", ["x"], [1, 2]))).toMatch(/two columns/);
});

it("fills rows that it was not fitted on", async () => {
  const line = [...normals(200, createRandom(5))].flatMap((x) => [x, x]);
  const asked = datasetOf("table", ["x", "y"], [1, Number.NaN, Number.NaN, -1]);
  const settings = { ...quick, trainSteps: 80, batch: 32, blocks: 1 };
  const { values } = await fitAndFill(tdm, datasetOf("table", ["x", "y"], line), { draws: 1, settings, asked });
  expect(mean([Math.abs(values[0] - 1), Math.abs(values[1] + 1)])).toBeLessThan(0.3);
});

it("keeps its fills near a ring from a neighbour's value, and not from the mean", async () => {
  const data = ring();
  const gappy = range(data.rows).filter((row) => row % 5 < 2);
  for (const row of gappy) data.values[2 * row + (row % 2)] = Number.NaN;
  const distance = async (start) => {
    const values = completed(
      data,
      await fitAndFill(tdm, data, { draws: 1, settings: { start, trainSteps: 40, batch: 32, blocks: 1 } }),
      0,
    );
    return mean(gappy.map((row) => Math.abs(Math.hypot(values[2 * row], values[2 * row + 1]) - 1)));
  };
  expect(await distance("neighbour")).toBeLessThan(0.12);
  expect(await distance("mean")).toBeGreaterThan(0.25);
});
