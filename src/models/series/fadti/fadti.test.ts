// Expected numbers are worked by hand from the paper's equations.
import * as tf from "@tensorflow/tfjs";
import { beforeAll, expect, it } from "vitest";
import { createRandom, normals } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { Parameters, read } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fitAndFill } from "../../../testing/fill.ts";
import { expectNear, onRandomWeights } from "../../../testing/networks.ts";
import { basisOf, pictureOf, splitTrend, squeeze, trendOf } from "./bases.ts";
import { fadti } from "./index.ts";
import { createNetwork } from "./network.ts";
import { createExpansion, createProjection } from "./projection.ts";

const wave = (rows: number, period: number, shape = Math.cos) =>
  range(rows).map((row) => shape((2 * Math.PI * row) / period));
const slow = wave(8, 8).map((value) => 1 + 2 * value);
const both = wave(8, 4, Math.sin).map((value, row) => slow[row] + 0.5 * value);

beforeAll(() => startBackend("wasm"));

it("expands a series into one wave per frequency, counting the fastest twice", () => {
  const [basis, root] = [basisOf("dft", 8), Math.SQRT2];
  const rows = [Array(8).fill(1), [2, root, 0, -root, -2, -root, 0, root], [0, 0.5, 0, -0.5, 0, 0.5, 0, -0.5]];
  expectNear(pictureOf(basis, both), [...rows.flat(), ...Array(16).fill(0)]);
  expectNear(pictureOf(basis, wave(8, 2)), [...Array(32).fill(0), ...wave(8, 2).map((value) => 2 * value)]);
});

it("is a low-pass filter when its weights pick the slow rows", async () => {
  const project = await onRandomWeights(
    (store) => createProjection(store, "p", createExpansion(store, basisOf("dft", 8), 8, 3), 0),
    (name, values) =>
      values.map((_, at) => Math.sqrt(40) * +(name.endsWith("weight") && at < 2 * 64 && (at >> 3) % 8 === at % 8)),
  );
  expectNear(await read(() => project(tf.tensor([both]))), slow);
});

it("takes a moving average with repeated edges", () => {
  expectNear(trendOf([1, 2, 3, 4, 10], 3), [1.3333, 2, 3, 5.6667, 8]);
  expectNear(trendOf(range(6), 4), [0.25, 0.75, 1.5, 2.5, 3.5, 4.25]);
});

it("has two short frames, whose picture drops a sine", () => {
  const basis = basisOf("stft", 24);
  const [real, imaginary] = basis.transform(wave(24, 16 / 3));
  expectNear(
    real.filter((_, cell) => cell % 2 === 0),
    [0, 0, -1 / 3, 2 / 3, -1 / 3, 0, 0, 0, 0],
  );
  expectNear(imaginary, Array(18).fill(0));
  expectNear(pictureOf(basis, wave(24, 16 / 3, Math.sin)), Array(18).fill(0));
});

it("squeezes a tone's three bins into one", () => {
  const [real, imaginary] = squeeze(basisOf("frsst", 24), wave(24, 16 / 3));
  expectNear(
    real.map((value, cell) => Math.hypot(value, imaginary[cell])),
    range(18).map((cell) => (cell >> 1 === 3 ? 4 / 3 : 0)),
  );
});

it.each(["dft", "stft", "frsst"])(
  "projects the %s pictures of trend and remainder, each by its own weights",
  async (name) => {
    const [basis, series, weights] = [basisOf(name, 12, 6), normals(12, createRandom(3)), {}];
    const project = await onRandomWeights(
      (store) => createProjection(store, "p", createExpansion(store, basis, 12, 4), 0),
      (weight, values) => Object.assign(weights, { [weight]: values })[weight],
    );
    const branches = Object.entries(splitTrend(series, 4)).map(([branch, part]) =>
      weights[`p.${branch}.bias`].map((bias, row) =>
        pictureOf(basis, part).reduce(
          (sum, value, cell) =>
            sum + (value * weights[`p.${branch}.weight`][12 * cell + row]) / Math.sqrt(basis.bins * basis.frames),
          bias,
        ),
      ),
    );
    expectNear(
      await read(() => project(tf.tensor(series, [1, 12]))),
      branches[0].map((value, row) => value + branches[1][row]),
    );
  },
);

it("reaches across the window through the projection alone, under convolutions", async () => {
  const settings = { ...fadti.presets.quick, temporal: "convolution", width: 8 };
  const lastMoves = async (basis) => {
    const network = await onRandomWeights((store) => createNetwork(store, { ...settings, basis }, 1, 24));
    const lastFor = async (first: number) => {
      const output = await read(() => {
        const [known, visible] = [tf.tensor(wave(24, 7).with(0, first), [1, 24, 1]), tf.ones([1, 24, 1])];
        return network.output(
          [known, tf.zerosLike(known)],
          [5],
          network.side(visible, Float32Array.from(range(24)), known),
        );
      });
      return output[23];
    };
    return (await lastFor(0)) !== (await lastFor(3));
  };
  expect([await lastMoves("none"), await lastMoves("dft")]).toEqual([false, true]);
  const [without, within] = ["none", "dft"].map((basis) => {
    const store = Parameters.fresh(createRandom(1));
    createNetwork(store, { ...settings, basis }, 1, 24);
    return store.size;
  });
  expect(within - without).toBe(2 * 15_024);
});

it.each([{ basis: "stft", temporal: "convolution" }, { basis: "frsst" }])("trains with %j", async (changes) => {
  const { values } = await fitAndFill(fadti, withGaps(waves(40), 0.2), {
    draws: 2,
    settings: { ...fadti.tiny, ...changes },
  });
  expect(values.length > 0 && values.every(Number.isFinite)).toBe(true);
});
