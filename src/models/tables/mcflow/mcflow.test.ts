import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom, normals } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { Codec, fitCoding } from "../../../prepare/coding.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { Adam, Parameters } from "../../../tensor/index.ts";
import { mixedRows, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { rowsOf } from "../../common/rows/batches.ts";
import { couplingBlock } from "../common/coupling/blocks.ts";
import { alternate, refillEpochs, takeStep } from "./fit.ts";
import { openPair, replay } from "./implementation.ts";
import { mcFlow } from "./index.ts";
import { createFlow, createLatent, flowLoss, latentLoss, logLikelihood } from "./networks.ts";
import { marginalsOf, randomFill, refill } from "./refill.ts";

beforeAll(() => startBackend("wasm"));

const { paper } = mcFlow.presets;
const fresh = (seed = 1) => Parameters.fresh(createRandom(seed));
const source = withGaps(mixedRows(60), 0.2);
const data = new Codec(fitCoding(source, true), source.features).encode(source);
const row = { shape: [1, 2], values: Float32Array.of(0.2, 0.6), observed: Float32Array.of(1, 0) };
const unit = { bounds: range(2).map(() => ({ low: 0, high: 1 })) };
const batchOf = (flow) => {
  const rows = tf.tensor(row.values, row.shape);
  return { rows, codes: flow.forward(rows).rows, observed: tf.tensor(row.observed, row.shape) };
};
const randomFlow = (store = fresh()) =>
  createFlow(
    store,
    [
      [0, 1],
      [1, 0],
    ],
    { ...paper, width: 8 },
  );

it("gives the worked pass", async () => {
  const still = { logScale: tf.zerosLike, shift: tf.zerosLike };
  const flow = couplingBlock(fresh(), [0, 1], (side) => (side ? { logScale: tf.tanh, shift: (x) => x.mul(2) } : still));
  const pair = { flow, latent: (z) => z.div(2) };
  const batch = batchOf(flow);
  expectNear(batch.codes.dataSync(), [0.2, 1.130921]);
  expectNear(flowLoss(flow, batch.rows).dataSync(), [2.299993]);
  expectNear(latentLoss(pair, batch, 0.1).dataSync(), [0.200308]);
  expectNear((await resultOf(refill(pair, row, unit, 1))).values, [0.2, 0.330792]);
});

it("has a flow that inverts and knows its log-determinant both ways", () => {
  const flow = randomFlow();
  const x = tf.tensor(normals(20, createRandom(2)), [10, 2]);
  const there = flow.forward(x);
  const back = flow.inverse(there.rows);
  expectNear(back.rows.dataSync(), x.dataSync());
  expectNear(
    logLikelihood(there.rows, back.logScales).dataSync(),
    logLikelihood(there.rows, there.logScales).dataSync(),
  );
  const [[a, b], [c, d]] = [
    [0.005, 0],
    [0, 0.005],
  ].map((step) =>
    flow
      .forward(x.add(step))
      .rows.sub(flow.forward(x.sub(step)).rows)
      .div(0.01)
      .dataSync(),
  );
  expect(tf.concat(there.logScales, 1).sum(1).dataSync()[0]).toBeCloseTo(Math.log(a * d - b * c), 2);
});

it("trains each network on its own loss alone", async () => {
  const after = async (lambda, frozen) => {
    const stores = { flow: fresh(), latent: fresh(2) };
    const pair = { flow: randomFlow(stores.flow), latent: createLatent(stores.latent, 2, { ...paper, width: 8 }) };
    const optimisers = { flow: new Adam(stores.flow.variables), latent: new Adam(stores.latent.variables) };
    for (const name of frozen) optimisers[name] = { minimise: (loss) => loss() };
    for (const _ of range(2)) takeStep(pair, optimisers, row, lambda, 0.01);
    return { flow: await stores.flow.export(), latent: await stores.latent.export() };
  };
  const start = await after(1, ["flow", "latent"]);
  for (const [frozen, trained] of [
    ["flow", "latent"],
    ["latent", "flow"],
  ]) {
    const weights = await after(1, [frozen]);
    expect(weights[frozen]).toEqual(start[frozen]);
    expect(weights[trained]).not.toEqual(start[trained]);
  }
  const [weak, strong] = [await after(0, []), await after(50, [])];
  expect(strong.flow).toEqual(weak.flow);
  expect(strong.latent).not.toEqual(weak.latent);
});

it("changes nothing when the latent network is the identity", async () => {
  const pair = { flow: randomFlow(), latent: (z) => z };
  expectNear(latentLoss(pair, batchOf(pair.flow), 0).dataSync(), [0], 1e-8);
  expectNear((await resultOf(refill(pair, row, unit, 1))).values, row.values);
});

it("refills at powers of two, with a new flow and the same latent network", async () => {
  expect(refillEpochs(paper)).toEqual([2, 4, 8, 16, 32, 64, 128, 256, 500]);
  expect(refillEpochs({ ...paper, alternate: false })).toEqual([500]);
  const { state } = await resultOf(alternate(data, { ...paper, epochs: 6, blocks: 1 }, createRandom(1)));
  expect(state.stages.map(({ step }) => step)).toEqual([2, 4, 6]);
  const moved = (part) => {
    const [before, after] = state.stages.map((stage) => Object.values(stage[part])[0]);
    return Math.max(...after.map((value, at) => Math.abs(value - before[at])));
  };
  expect(moved("flow")).toBeGreaterThan(0.1);
  expect(moved("latent")).toBeGreaterThan(0);
  expect(moved("latent")).toBeLessThan(1e-3);
});

it("reproduces the fitted table by the whole chain, and not by the last pair", async () => {
  const settings = { ...mcFlow.presets.quick, epochs: 8, epochSteps: 5, blocks: 1, repeats: 2 };
  const { state, table } = await resultOf(alternate(data, settings, createRandom(1)));
  const rows = rowsOf(data, state.marginals.scaling);
  const start = randomFill(rows, state.marginals, createRandom(1).fork("start"));
  const pairs = state.stages.map((stage) => openPair(stage, settings));
  const through = async (chain) => (await resultOf(replay(chain, start, state.marginals, 2))).at(-1).values;
  expectNear(await through(pairs), table.values, 1e-5);
  const last = await through(pairs.slice(-1));
  expect(Math.max(...last.map((value, cell) => Math.abs(value - table.values[cell])))).toBeGreaterThan(0.01);
  expect(table.values.map((value, cell) => (rows.observed[cell] ? value : 0))).toEqual(rows.values);
});

it("starts each gap at an observed value of its column", () => {
  const marginals = marginalsOf(data, "min-max");
  const rows = rowsOf(data, marginals.scaling);
  const { values } = randomFill(rows, marginals, createRandom(1));
  const width = rows.shape[1];
  for (const { block } of marginals.columns) {
    const keyOf = (at) => values.subarray(at * width + block.start, at * width + block.start + block.size).join();
    const [gaps, seen] = [0, 1].map((flag) =>
      range(data.rows)
        .filter((at) => rows.observed[at * width + block.start] === flag)
        .map(keyOf),
    );
    expect(seen).toEqual(expect.arrayContaining(gaps));
    expect(new Set(gaps).size).toBeGreaterThan(1);
  }
});

it("warns that it is no model of categories", async () => {
  const notes = [];
  const onEvent = ({ type, text }) => type === "note" && notes.push(text);
  await fitAndFill(mcFlow, withGaps(mixedRows(30), 0.1), { draws: 1, settings: mcFlow.tiny, onEvent });
  expect(notes.join()).toMatch(/categories little better than a random donor/);
});
