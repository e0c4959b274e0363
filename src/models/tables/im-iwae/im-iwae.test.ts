import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate, Parameters } from "../../../tensor/index.ts";
import { mixedRows, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { doublings, normalisedWeights, weightedMean } from "../../common/importance/weights.ts";
import { rowsOf } from "../../common/rows/batches.ts";
import { negativeBound, noiseFrom, passOf } from "./bound.ts";
import { resampleRows } from "./candidates.ts";
import { fit as fitRows, layoutOf } from "./fit.ts";
import { imIwae } from "./index.ts";
import { createNetwork, decodedNumbers } from "./network.ts";

beforeAll(() => startBackend("wasm"));

const tiny = { ...imIwae.presets.quick, ...imIwae.tiny };
const gap = Number.NaN;
// The last two columns vanish together.
const table = datasetOf("table", [..."abcd"], [gap, 1, 0, 2, 1, gap, gap, gap, 0, -1, 1, 1, 2, 0, gap, gap]);
const pair = datasetOf("table", ["a", "b"], [1, gap, -1, gap]);
const build = (data, changes, edit) =>
  onRandomWeights((store) => ({ store, ...createNetwork(store, layoutOf(data), { ...tiny, ...changes }) }), edit);

/** Per column changed, a 1 for each logit that moves. */
function influence({ gapLogits }) {
  const logitsAt = (column) =>
    gapLogits(tf.tensor([range(4).map((at) => Number(at === column))]), tf.ones([1, 1])).dataSync();
  return range(4).map((column) =>
    logitsAt(column)
      .map((logit, at) => Number(logit !== logitsAt(-1)[at]))
      .join(""),
  );
}

it.each(["linear", "nonlinear"])(
  "lets no column explain its own gaps when %s, even after training",
  async (maskNetwork) => {
    const barred = ["0111", "1011", "1100", "1100"];
    expect(influence(await build(table, { maskNetwork }))).toEqual(barred);
    const settings = { ...tiny, maskNetwork, trainSteps: 10 };
    const state = await resultOf(fitRows(table, { settings, random: createRandom(1) }));
    expect(influence(createNetwork(Parameters.from(state.checkpoint.weights), state, settings))).toEqual(barred);
    expect(influence(await build(table, { maskNetwork, maskModel: "full" }))).toEqual(Array(4).fill("1111"));
  },
);

it("ties the gaps together through a latent that the decoder never sees", async () => {
  const network = await build(pair, {}, (name, values) =>
    name.startsWith("gaps") ? values.fill(name === "gaps.own" ? 3 : 0) : values,
  );
  const grid = range(201).map((at) => (at - 100) / 20);
  const chances = network
    .gapLogits(tf.zeros([201, 2]), tf.tensor(grid, [201, 1]))
    .sigmoid()
    .arraySync();
  const both = weightedMean(normalisedWeights(grid.map((u) => -0.5 * u * u)), (at) => chances[at][0] * chances[at][1]);
  expectNear([both, (both - 0.25) / 0.25], [0.3852, 0.541], 1e-3);
  const [a, b] = [0, 2].map((u) =>
    passOf(network, rowsOf(pair), 1, (shape, of) =>
      of === "codes" ? tf.tensor([0, u, 0, u], shape) : tf.zeros(shape),
    ),
  );
  expect(a.drawn.dataSync()).toEqual(b.drawn.dataSync());
  expect(a.gaps.dataSync()).not.toEqual(b.gaps.dataSync());
});

it("gives the worked bound, weights and imputation", () => {
  const network = {
    latent: 1,
    encode: () => ({ mean: tf.tensor([[0.5, -0.2]]), logSpread: tf.log([[0.8, 0.6]]) }),
    decode: (code) => decodedNumbers(code.mul([1, 2]), tf.log([0.5])),
    gapLogits: (rows, own) => rows.reverse(2).mul([0.5, -1]).add(own),
    byColumn: (observed) => observed,
  };
  const noises = { codes: [0.5, 1, -1, -0.5], cells: [0, 1, 0, -1] };
  const pass = passOf(network, rowsOf(pair, undefined, [0]), 2, (shape, of) => tf.tensor(noises[of], shape));
  const logWeights = pass.fit.add(pass.gaps).add(pass.code).dataSync();
  expectNear(logWeights, [-1.469725, -5.436232]);
  expectNear(negativeBound(pass).dataSync(), [2.14411]);
  const drawn = pass.drawn.dataSync();
  expectNear([weightedMean(normalisedWeights(logWeights), (at) => drawn[2 * at + 1])], [2.236803]);
  const candidates = { drawn, evidence: pass.fit.add(pass.code).dataSync(), gaps: pass.gaps.dataSync() };
  const fills = resampleRows([candidates], [], 2, 20_000, createRandom(1)).filter((_, at) => at % 2 === 1);
  expectNear([mean(fills)], [2.236803], 0.01);
});

it("reduces to MIWAE when its model of the gaps knows nothing", async () => {
  const network = await build(pair, {}, (name, values) => (name.startsWith("gaps") ? values.fill(0) : values));
  const code = (size) => () => ({
    mean: tf.tensor([[0.3, 0].slice(0, size)]),
    logSpread: tf.tensor([[-1, 0].slice(0, size)]),
  });
  const noiseOf = (shape, of) =>
    of === "codes" ? tf.tensor([[[1, 2]], [[-0.5, 0.7]]]).slice([0, 0, 0], shape) : tf.ones(shape);
  const row = rowsOf(pair, undefined, [0]);
  const own = passOf({ ...network, encode: code(2) }, row, 2, noiseOf);
  const miwae = passOf({ ...network, encode: code(1), gapLogits: null }, row, 2, noiseOf);
  expectNear(negativeBound(own).sub(negativeBound(miwae)).dataSync(), [2 * Math.LN2]);
  const weightsOf = ({ fit, gaps, code }) => normalisedWeights(fit.add(gaps).add(code).dataSync());
  expectNear(weightsOf(own), weightsOf(miwae));
  expectNear(own.drawn.dataSync(), miwae.drawn.dataSync());
});

it("teaches the decoder a column that is always empty, which MIWAE cannot", async () => {
  const pull = async (maskModel) => {
    const network = await build(pair, { maskModel });
    const loss = () => negativeBound(passOf(network, rowsOf(pair), 3, noiseFrom(createRandom(1))));
    return Math.abs(differentiate(loss, [network.store.named.get("decoder.2.bias")]).gradients[0].dataSync()[1]);
  };
  expect(await pull("no-self-censoring")).toBeGreaterThan(1e-4);
  expect(await pull("none")).toBe(0);
});

it("draws a category that suits its row", async () => {
  const truth = mixedRows(300);
  const settings = { trainSteps: 250, width: 16, particles: 5, proposals: 50, learningRate: 0.01 };
  const { cells, values } = await fitAndFill(imIwae, withGaps(truth, 0.15), { draws: 1, settings });
  const right = range(cells.length)
    .filter((at) => cells[at] % 4 === 3)
    .map((at) => Number(values[at] === truth.values[cells[at]]));
  expect(mean(right)).toBeGreaterThan(0.7);
});

it("traces pools that double", () => {
  expect([1, 6, 8].map(doublings)).toEqual([[1], [1, 2, 4, 6], [1, 2, 4, 8]]);
});
