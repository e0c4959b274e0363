import * as tf from "@tensorflow/tfjs";
import { beforeAll, describe, expect, it } from "vitest";
import { standardBetas } from "../../../diffusion/schedule.ts";
import { createRandom } from "../../../numeric/random.ts";
import { powerSpectrum } from "../../../numeric/spectrum.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { gapsOf } from "../../../table/dataset.ts";
import { startBackend } from "../../../tensor/backend.ts";
import { noise, Parameters, read, readAll } from "../../../tensor/index.ts";
import { waves, withGaps } from "../../../testing/data.ts";
import { fillWith, fitModel, openModel, resultOf } from "../../apply.ts";
import { correctedStep, misfitGradient } from "./guidance.ts";
import { harmonics, waveTable } from "./harmonics.ts";
import { diffusionTs } from "./index.ts";
import { errorTerms, stepLossWeights } from "./loss.ts";
import { createNetwork } from "./network.ts";

const { quick, paper } = diffusionTs.presets;
const fresh = () => Parameters.fresh(createRandom(1));
const near = (values) => values.map((value) => expect.closeTo(value, 3));
const cycles = (count, row) => (2 * Math.PI * count * row) / 24;
const differences = (values) => values.slice(1).map((value, at) => value - values[at]);

beforeAll(() => startBackend("wasm"));

describe("Diffusion-TS", () => {
  it("splits its estimate into a cubic, and a season and a remainder without a level", async () => {
    const network = createNetwork(fresh(), quick, 24, 1);
    const parts = await readAll(() => {
      const { picked, ...rest } = network(noise([1, 24, 1], createRandom(2)), [30]);
      return { ...rest, kept: tf.concat(picked, 1).sum(2) };
    });
    const { clean, trend, season, remainder, kept } = parts;
    expect([...clean]).toEqual(near(range(24).map((row) => trend[row] + season[row] + remainder[row])));
    const coarse = range(6).map((at) => trend[4 * at]);
    const third = differences(differences(differences(coarse)));
    expect(Math.abs(third[0])).toBeGreaterThan(1e-4);
    for (const fourth of differences(third)) expect(fourth).toBeCloseTo(0, 4);
    expect([mean(season), mean(remainder)]).toEqual(near([0, 0]));
    expect(Math.max(...season)).toBeGreaterThan(0.01);
    expect(new Set(kept)).toEqual(new Set([2]));
  });

  it("keeps the two strongest harmonics of 24 rows, but neither the level nor the fastest", async () => {
    const values = range(24).map(
      (j) => 5 + 3 * Math.cos(cycles(2, j)) + 2 * Math.sin(cycles(5, j)) + Math.cos(cycles(7, j)) + 4 * (-1) ** j,
    );
    const layer = harmonics(fresh(), 24);
    const wave = await read(() => layer(tf.tensor([values])).wave.div(24));
    expect([...wave.slice(0, 4)]).toEqual(near([3, 4.5299, 2.5, -Math.SQRT2]));
    expect([...powerSpectrum(wave, 1)].flatMap((power, bin) => (power > 1e-3 ? [bin] : []))).toEqual([2, 5]);
  });

  it.each([
    ["a wave", (row) => Math.cos(cycles(3, row)), [0.6036, 0.6444]],
    ["a spike", (row) => Number(row === 0), [0.0417, 0.0825]],
  ])("counts the error of %s in time and in frequency", async (_, errorAt, expected) => {
    const terms = await readAll(() => errorTerms(tf.tensor(range(24).map(errorAt), [1, 24, 1]), waveTable(24, 0, 24)));
    expect([terms.time[0], terms.time[0] + terms.frequency[0]]).toEqual(near(expected));
  });

  it("weighs the steps as the authors' code does", () => {
    const weights = stepLossWeights(standardBetas("cosine", 500));
    expect([1, 50, 250, 450, 500].map((step) => weights[step - 1])).toEqual(
      near([1.069, 1.592, 1.131, 0.2515, 0.0003]),
    );
  });

  it("moves a hidden cell through the network, which pasting alone does not", async () => {
    const estimate = (state) => state.mean(1, true).tile([1, 2, 1]);
    const [state, first] = [tf.zeros([1, 2, 1]), tf.tensor([1, 0], [1, 2, 1])];
    const known = { values: first, mask: first };
    const level = { step: 1, alphaBar: 1 };
    const move = { state, clean: state, from: level, to: level, weights: { state: 1, clean: 0, sigma: 0 } };
    const stepped = (stepSize) =>
      read(() => correctedStep(move, known, { estimate, share: 0.95, stepSize, fluency: 0 }, createRandom(1)));
    expect([...(await read(() => misfitGradient(estimate, state, known)))]).toEqual([-1, -1]);
    expect([...(await stepped(0.05))]).toEqual(near([1, 0.15]));
    expect([...(await stepped(0))]).toEqual([1, 0]);
  });

  it.each([
    [5, 1, 232_177],
    [6, 2, 291_318],
    [7, 3, 350_459],
  ])("has the weights of the paper's Table 8 for %i columns", (features, encoderBlocks, published) => {
    const store = fresh();
    createNetwork(store, { ...paper, encoderBlocks }, 24, features);
    const [positionTables, keyBiases] = [2 * 24 * 64, (encoderBlocks + 4) * 64];
    expect(store.size - positionTables + keyBiases).toBe(published);
    store.dispose();
  });

  it("learns from windows that all have gaps, and fills sparse rows better with guidance", async () => {
    const truth = waves(240);
    const goal = { task: "impute", horizon: 0 };
    const settings = { ...quick, window: 12, trainSteps: 150, batch: 16, width: 16, blocks: 1 };
    const trained = await resultOf(
      fitModel(diffusionTs, withGaps(truth, 0.2), { ...goal, settings, random: createRandom(1) }),
    );
    const data = withGaps(truth, 0.8);
    const errorWith = async (guidance) => {
      const open = await openModel(diffusionTs, { ...trained, settings: { ...settings, guidance } });
      const { cells, values } = await resultOf(
        fillWith(open, { ...goal, data, cells: gapsOf(data), draws: 2 }, createRandom(2)),
      );
      return mean(values.map((value, at) => Math.abs(value - truth.values[cells[at >> 1]])));
    };
    expect(await errorWith(quick.guidance)).toBeLessThan(0.9 * (await errorWith(0)));
  }, 60_000);

  it("refuses a window too short to hold a harmonic", () => {
    expect(diffusionTs.misfit(waves(100), { task: "impute", horizon: 0 }, { ...quick, window: 6 })).toMatch(/7 rows/);
  });
});
