import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { stepWeights } from "../../../diffusion/sampler.ts";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { drawReversal } from "../../../diffusion/tensor-space.ts";
import { createRandom } from "../../../numeric/random.ts";
import { deviation, mean, range } from "../../../numeric/summary.ts";
import { Codec, fitCoding } from "../../../prepare/coding.ts";
import { datasetOf } from "../../../table/dataset.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { differentiate } from "../../../tensor/index.ts";
import { withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear } from "../../../testing/networks.ts";
import { resultOf } from "../../apply.ts";
import { emptyRows } from "../../common/rows/batches.ts";
import { scalingFor, trainingRows } from "./fit.ts";
import { missDiff } from "./index.ts";
import { betasOf, maskedLoss } from "./network.ts";
import { clampKnown, reversalOf } from "./reversal.ts";

beforeAll(() => startBackend("wasm"));

const betas = betasOf(100);
const bars = alphaBars(betas);
const rowOf = (values, observed) => ({
  shape: [1, values.length],
  values: Float32Array.from(values),
  observed: Float32Array.from(observed),
});

it("scores the noise at observed cells alone, and gives the network no mask", () => {
  const predicted = tf.zeros([1, 4]);
  const calls = [];
  const predict = (...inputs) => calls.push(inputs) && predicted;
  const loss = (observed) =>
    maskedLoss(predict, rowOf([0, 0, 0, 0], observed), betas, createRandom(1), tf.tensor([[1, 2, 3, 4]]));
  expectNear(
    [
      [1, 0, 1, 0],
      [1, 1, 1, 1],
      [0, 0, 0, 0],
    ].map((mask) => loss(mask).dataSync()[0]),
    [5, 7.5, 0],
  );
  expect(calls.map((inputs) => inputs.length)).toEqual([2, 2, 2]);
  expect(calls[0][0].dataSync()).toEqual(calls[1][0].dataSync());
  expectNear(differentiate(() => loss([1, 0, 1, 0]), [predicted]).gradients[0].dataSync(), [-1, 0, -3, 0]);
});

it("codes numbers from 0 to 1 and categories as -1 and 1, with a missing category as a masked block of zeros", () => {
  const source = datasetOf("table", ["size", "kind"], [10, 0, 20, 1, 30, 2, 30, Number.NaN]);
  source.features[1] = { name: "kind", kind: "category", categories: ["a", "b", "c"] };
  const data = new Codec(fitCoding(source, true), source.features).encode(source);
  const rows = (missingLoss) => trainingRows(data, scalingFor(data, missDiff.presets.paper), missingLoss);
  expectNear(rows("masked").values, [0, 1, -1, -1, 0.5, -1, 1, -1, 1, -1, -1, 1, 1, 0, 0, 0]);
  expectNear(rows("masked").observed.slice(12), [1, 0, 0, 0]);
  expectNear(rows("mean-fill").values.slice(12), [1, -1 / 3, -1 / 3, -1 / 3]);
  expect(rows("mean-fill").observed).not.toContain(0);
  expect(rows("delete").shape).toEqual([3, 4]);
});

it("has the quadratic schedule and DDPM's step", () => {
  expectNear([betas[24], betas[49], bars[20], bars[50]], [0.032039, 0.126048, 0.858799, 0.103148], 1e-6);
  const { clean, sigma } = stepWeights(bars[20], bars[19], 1);
  const onNoise = clean * Math.sqrt(1 / bars[20] - 1) * Math.sqrt(1 - betas[19]);
  expectNear([onNoise, sigma ** 2], [0.055021, 0.01802], 1e-5);
});

it("clamps known cells at each step's noise level, and exactly at the end", async () => {
  const ones = range(20_000).map(() => 1);
  const clamped = clampKnown(tf.zeros([1, ones.length]), rowOf(ones, ones), bars[20], createRandom(1)).dataSync();
  expectNear([mean(clamped), deviation(clamped)], [0.926714, 0.375767], 0.01);
  const open = { predict: (x) => x.mul(0.5), betas: betasOf(10), sampling: { sampler: "ddpm" }, limit: 9, repeats: 2 };
  const draw = (reversal) => resultOf(drawReversal(reversal, createRandom(1)));
  expect((await draw(reversalOf(open, rowOf([0.25, 0], [1, 0]))))[0]).toBe(0.25);
  const blank = reversalOf({ ...open, betas: betasOf(1) }, emptyRows(1, 2));
  expectNear(await draw(blank), await draw({ ...blank, advance: undefined }));
});

it("does not generate its placeholder, as mean filling does", async () => {
  const data = withGaps(
    datasetOf(
      "table",
      ["a", "b"],
      range(1200).map((cell) => (cell % 4 < 2 ? 1 : -1)),
    ),
    0.5,
  );
  const asked = { ...data, values: data.values.map(() => Number.NaN) };
  const nearZero = async (missingLoss) => {
    const settings = { missingLoss, trainSteps: 450, learningRate: 0.01, width: 32, compare: false };
    const { values } = await fitAndFill(missDiff, data, { task: "generate", draws: 1, asked, settings });
    return mean(values.map((value) => Number(Math.abs(value) < 0.5)));
  };
  expect(await nearZero("masked")).toBeLessThan(0.1);
  expect(await nearZero("mean-fill")).toBeGreaterThan(0.35);
}, 60_000);

it("refuses to delete every row", () => {
  const data = datasetOf("table", ["a", "b"], [1, Number.NaN, Number.NaN, 2]);
  expect(missDiff.misfit(data, {}, { ...missDiff.presets.quick, missingLoss: "delete" })).toMatch(
    /Every row has a gap/,
  );
});
