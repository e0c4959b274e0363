import { inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { arraySpace, reverseDiffusion } from "../../../diffusion/sampler.ts";
import { standardBetas } from "../../../diffusion/schedule.ts";
import { createRandom, normals } from "../../../numeric/random.ts";
import { deviation, mean, range } from "../../../numeric/summary.ts";
import { datasetOf, gapsOf } from "../../../table/dataset.ts";
import { resultOf } from "../../apply.ts";
import { fillGaussian, openBlocks } from "./fill.ts";
import { fitGaussian } from "./fit.ts";
import { WindowMoments } from "./moments.ts";
import { Posterior } from "./posterior.ts";
import { GaussianProcess } from "./process.ts";

const pair = new Posterior(new GaussianProcess(Float64Array.of(1, 0.8, 0.8, 1), 1, 2, 0), Float64Array.of(NaN, 1));

/** Two correlated first-order autoregressions: Markov, so any window of two rows or more describes them exactly. */
function markovCovariance(rows) {
  const entry = (i, j) => 0.9 ** Math.abs((i >> 1) - (j >> 1)) * (i % 2 === j % 2 ? 1 : 0.5);
  return new Matrix(range(2 * rows).map((i) => range(2 * rows).map((j) => entry(i, j))));
}

describe("the Gaussian's posterior", () => {
  it("has the textbook mean, variance and denoiser for two columns", () => {
    expect(pair.mean()[0]).toBeCloseTo(0.8, 10);
    expect(pair.covariance().entries[0]).toBeCloseTo(0.36, 10);
    expect(pair.denoiser([0]).predict(Float32Array.of(1), { step: 1, alphaBar: 0.5 })[0]).toBeCloseTo(0.9626, 4);
  });

  it.each(["ddpm", "ddim"])("is reproduced by %s given the exact denoiser", (sampler) => {
    const random = createRandom(1);
    const sampling = { betas: standardBetas("quadratic", 300), sampler };
    const steps = [...reverseDiffusion(arraySpace, pair.denoiser([0]), normals(4000, random), sampling, random)];
    expect(Math.abs(mean(steps.at(-1).state) - 0.8)).toBeLessThan(0.03);
    expect(Math.abs(deviation(steps.at(-1).state) ** 2 - 0.36)).toBeLessThan(0.03);
  });

  it.each([2, 3, 5, 14])("equals dense conditioning over %i rows, whatever the window", (rows) => {
    const random = createRandom(rows);
    const values = Float64Array.from(range(2 * rows), (cell) =>
      cell % 3 === 1 || (cell > 8 && cell < 21) ? NaN : random.normal(),
    );
    const posterior = new Posterior(
      new GaussianProcess(Float64Array.from(markovCovariance(4).to1DArray()), 4, 2, 0),
      values,
    );
    const gaps = [...posterior.gaps];
    const seen = range(2 * rows).filter((cell) => !gaps.includes(cell));
    const precision = inverse(markovCovariance(rows));
    const covariance = inverse(precision.selection(gaps, gaps));
    const expected = covariance
      .mmul(precision.selection(gaps, seen))
      .mmul(Matrix.columnVector(seen.map((cell) => -values[cell])));
    expect([...posterior.mean()]).toEqual(expected.to1DArray().map((value) => expect.closeTo(value, 8)));
    const { offsets, entries } = posterior.covariance();
    for (const gap of gaps.keys()) {
      for (let at = offsets[gap]; at < offsets[gap + 1]; at++) {
        expect(entries[at]).toBeCloseTo(covariance.get(gap, gap + at - offsets[gap]), 8);
      }
    }
  });
});

describe("the Gaussian's fit", () => {
  it("averages the windows at every offset", () => {
    const series = Float64Array.from(normals(9 * 2, createRandom(1)));
    const moments = new WindowMoments(4, 2);
    moments.add(series);
    const expected = range(64).map((at) =>
      mean(range(6).map((start) => series[2 * start + (at >> 3)] * series[2 * start + (at % 8)])),
    );
    expect([...moments.covariance()]).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  });

  it("recovers a correlation that filling with means would shrink", async () => {
    const random = createRandom(1);
    const values = range(4000).flatMap(() => {
      const x = random.normal();
      return [x, random.uniform() < 0.5 ? NaN : 0.8 * x + 0.6 * random.normal()];
    });
    const { blocks } = await resultOf(
      fitGaussian(datasetOf("table", ["x", "y"], values), { window: 0, lambda: 1e-6, rounds: 4 }),
    );
    expect([...blocks[0].covariance]).toEqual([1, 0.8, 0.8, 1].map((value) => expect.closeTo(value, 1)));
  });
});

it("draws one coherent path along a gap far longer than a window or a chunk", async () => {
  const data = datasetOf("series", ["x"], new Float64Array(30_050).fill(NaN));
  const blocks = openBlocks({
    window: 2,
    lambda: 0,
    blocks: [{ features: [0], means: [0], covariance: Float64Array.of(1, 0.999, 0.999, 1) }],
  });
  const request = { task: "generate", horizon: 0, data, cells: gapsOf(data), draws: 8 };
  const { values } = await resultOf(fillGaussian(blocks, request).run(0, createRandom(1)));
  const jumps = values.subarray(8).map((value, at) => Math.abs(value - values[at]));
  // A step's deviation is 0.045; a join between independent pieces would jump by about 1.4.
  expect(jumps.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.3);
  expect(deviation(values)).toBeCloseTo(1, 0);
});
