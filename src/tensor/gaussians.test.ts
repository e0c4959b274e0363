import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../numeric/random.ts";
import { deviation, mean } from "../numeric/summary.ts";
import { startBackend } from "./backend.ts";
import { gaussianKl, logDensity, logMeanExp, reparameterise } from "./gaussians.ts";
import { differentiate, read } from "./index.ts";

const normal = (centre, spread, size = 1) => ({
  mean: tf.fill([size], centre),
  logSpread: tf.fill([size], Math.log(spread)),
});
const scalar = async (compute) => (await read(compute))[0];

beforeAll(() => startBackend("wasm"));

it("gives the closed forms of the divergence and the density", async () => {
  expect(await scalar(() => gaussianKl(normal(1, 0.5), normal(0.8, 0.5)))).toBeCloseTo(0.08, 5);
  expect(await scalar(() => gaussianKl(normal(1, 0.5)))).toBeCloseTo(0.818147, 5);
  expect(await scalar(() => logDensity(tf.tensor([3]), normal(1, 2)))).toBeCloseTo(-2.112086, 5);
});

it("draws with the given mean and deviation", async () => {
  const drawn = await read(() => reparameterise(normal(3, 2, 20000), createRandom(1)));
  expect(mean(drawn)).toBeCloseTo(3, 1);
  expect(deviation(drawn)).toBeCloseTo(2, 1);
});

it("averages huge exponentials, with the softmax as its gradient", async () => {
  const x = tf.tensor([[200, 200 + Math.log(3)]]);
  expect(await scalar(() => logMeanExp(x, 1))).toBeCloseTo(200 + Math.LN2, 3);
  expect(await scalar(() => differentiate(() => logMeanExp(x, 1).sum(), [x]).gradients[0])).toBeCloseTo(0.25, 3);
});
