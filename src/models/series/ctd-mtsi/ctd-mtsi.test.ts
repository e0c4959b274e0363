// Expected numbers are worked by hand from the paper's equations.
import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { filterChannels, noise, read, readAll } from "../../../tensor/index.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { ctdMtsi } from "./index.ts";
import { channelAttention, createBlock, mergeFilters, pixelShuffle } from "./layers.ts";
import { createNetwork, modulate } from "./network.ts";

const settings = { ...ctdMtsi.presets.paper, blocks: 1, width: 8, embedding: 8, taps: 7, coarseTaps: 5 };
const networkFor = (features: number, changes = {}, edit?) =>
  onRandomWeights((store) => createNetwork(store, { ...settings, ...changes }, features, 12), edit);

/** `arrange` is applied to every input. */
function outputOf(network, features: number, { seed = 1, arrange = (x) => x, watch = undefined } = {}) {
  const shape = [1, 12, features];
  const visible = noise(shape, createRandom(7)).greater(0).toFloat();
  const [known, gaps] = [
    noise(shape, createRandom(seed)).mul(visible),
    noise(shape, createRandom(8)).mul(tf.sub(1, visible)),
  ].map(arrange);
  return network.output([known, gaps], [9], network.side(arrange(visible), new Float32Array(12), known), { watch });
}

beforeAll(() => startBackend("wasm"));

it("makes each channel a head, and each column's series a token", async () => {
  const { attention, mixed } = await readAll(() => {
    const byChannel = tf.tensor([2, 0, 0, 0, 0, 2, 0, 0, 1, 1, 1, 1, -1, -1, -1, -1], [1, 2, 2, 4]);
    const [x, seen] = [byChannel.transpose([0, 3, 2, 1]), {}];
    const output = channelAttention(x, x, x, (name, part) => Object.assign(seen, { [name]: part }));
    return { ...seen, mixed: output.transpose([0, 3, 2, 1]) };
  });
  expectNear(attention, [0.8808, 0.1192, 0.1192, 0.8808, 0.982, 0.018, 0.018, 0.982]);
  expectNear([...mixed.subarray(0, 4), ...mixed.subarray(8, 12)], [1.7616, 0.2384, 0, 0, 0.964, 0.964, 0.964, 0.964]);
});

it("lets known values in by FiLM alone", async () => {
  const [noisy, scale, shift] = [2, 0.5, 1].map((value) => tf.fill([1, 1, 1, 1], value));
  expectNear(await read(() => modulate(noisy, scale, shift, tf.tensor([[-0.25, 0.1]]))), [3.6]);
  const open = await networkFor(3);
  const shut = await networkFor(3, {}, (name, values) => (/^film\.(scale|shift)/.test(name) ? values.fill(0) : values));
  expect(await read(() => outputOf(shut, 3, { seed: 2 }))).toEqual(await read(() => outputOf(shut, 3)));
  expect(await read(() => outputOf(open, 3, { seed: 2 }))).not.toEqual(await read(() => outputOf(open, 3)));
});

it("treats columns alike, in any order and number, unless told to tell them apart", async () => {
  const arrange = (x) => tf.reverse(x, 2);
  const mismatch = async (network, features: number) =>
    (
      await read(() =>
        outputOf(network, features, { arrange })
          .sub(arrange(outputOf(network, features)))
          .abs()
          .max(),
      )
    )[0];
  const network = await networkFor(3);
  expect(await mismatch(network, 3)).toBeLessThan(1e-4);
  expect(await mismatch(network, 7)).toBeLessThan(1e-4);
  expect(await mismatch(await networkFor(3, { columnEmbedding: true }), 3)).toBeGreaterThan(1e-2);
});

it.each([
  ["one column", 1, true],
  ["two columns that do not attend", 2, false],
])("reaches along time by its filters alone, with %s", async (_, features, acrossColumns) => {
  const block = await onRandomWeights((store) =>
    createBlock(store, "b", { width: 4, embedding: 4, taps: 23, acrossColumns }),
  );
  const moved = await read(() => {
    const [x, step] = [noise([1, 48, features, 4], createRandom(1)), tf.ones([1, 4])];
    const nudge = tf.tensor(
      range(x.size).map((at) => +(at === 24 * features * 4)),
      x.shape,
    );
    return block(x.add(nudge), step).sub(block(x, step)).abs().sum(-1);
  });
  expect(range(moved.length).filter((cell) => moved[cell] > 0)).toEqual(range(23).map((at) => (13 + at) * features));
});

it("adds a long and a short filter", async () => {
  const impulse = tf.tensor(
    range(31).map((row) => +(row === 15)),
    [1, 31, 1],
  );
  const response = await read(() => filterChannels(impulse, mergeFilters(tf.ones([23, 1]), tf.ones([5, 1]))));
  expectNear(
    response,
    range(31).map((row) => +(Math.abs(row - 15) <= 2) + +(Math.abs(row - 15) <= 11)),
  );
});

it("shuffles pairs of channels into rows, and scales the second stage's attention by its own length", async () => {
  const channels = tf
    .tensor(
      range(8).map((at) => at + 1),
      [1, 4, 1, 2],
    )
    .transpose([0, 3, 2, 1]);
  expectNear(await read(() => pixelShuffle(channels).transpose([0, 3, 2, 1])), [1, 3, 2, 4, 5, 7, 6, 8]);
  const network = await networkFor(3);
  const { actual, expected } = await readAll(() => {
    const seen = {};
    outputOf(network, 3, { watch: (name, part) => Object.assign(seen, { [name]: part }) });
    const scores = tf.matMul(seen["block1.query"], seen["block1.key"], false, true);
    return { actual: seen["block1.attention"], expected: tf.softmax(scores.div(Math.sqrt(6))) };
  });
  expectNear(actual, expected);
});
