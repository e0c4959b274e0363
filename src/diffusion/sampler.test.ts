import { describe, expect, it } from "vitest";
import { createRandom } from "../numeric/random.ts";
import { arraySpace, reverseDiffusion, stepWeights, visitedSteps } from "./sampler.ts";
import { alphaBars, betasThrough, makeBetas, nearestStep, standardBetas } from "./schedule.ts";

const quadratic = makeBetas("quadratic", 50, 1e-4, 0.5);

// Expected figures were worked out in double precision from the papers' formulas.
describe("schedules", () => {
  it("has CSDI's quadratic schedule", () => {
    expect(quadratic[1]).toBeCloseTo(0.000587, 6);
    expect(quadratic[24]).toBeCloseTo(0.12351, 6);
    expect(alphaBars(quadratic)[25]).toBeCloseTo(0.32499, 6);
    expect(alphaBars(quadratic)[50]).toBeCloseTo(3.35408e-5, 9);
    expect(standardBetas("quadratic", 50)).toEqual(quadratic);
  });

  it("has the cosine and linear schedules", () => {
    const cosine = makeBetas("cosine", 50, 0, 0);
    expect(cosine[0]).toBeCloseTo(0.001748, 6);
    expect(alphaBars(cosine)[25]).toBeCloseTo(0.493844, 6);
    expect(cosine[49]).toBe(0.999);
    expect(alphaBars(makeBetas("linear", 1000, 1e-4, 0.02))[500]).toBeCloseTo(0.078587, 6);
  });

  it("finds the trained step nearest to a noise level", () => {
    const bars = alphaBars(quadratic);
    expect([bars[1], 0.33, 1e-9].map((bar) => nearestStep(bars, bar))).toEqual([1, 25, 50]);
  });
});

describe("samplers", () => {
  const bars = alphaBars(quadratic);

  it("takes the DDPM and DDIM steps from a noise prediction", () => {
    const denoiser = { predicts: "noise", predict: () => Float32Array.of(0.5) };
    const sampling = { betas: quadratic.slice(0, 25), sampler: "ddim" };
    const [first] = reverseDiffusion(arraySpace, denoiser, Float32Array.of(1), sampling, createRandom(1));
    expect(first.clean[0]).toBeCloseTo(1.03355, 5);
    expect(first.state[0]).toBeCloseTo(1.025966, 5);
    const ddpm = stepWeights(bars[25], bars[24], 1);
    expect(ddpm.state + ddpm.clean * 1.03355).toBeCloseTo(0.987849, 5);
    expect(ddpm.sigma).toBeCloseTo(0.339309, 6);
  });

  it("skips steps evenly and always ends on clean data", () => {
    expect(visitedSteps({ betas: quadratic, sampler: "ddim", steps: 5 })).toEqual([50, 40, 30, 20, 10, 0]);
  });

  // For data of variance v the flow is exact: it ends at the start times the ratio of the two deviations.
  it("follows the probability flow of a Gaussian more closely at second order", () => {
    const variance = 0.25;
    const total = (alphaBar) => alphaBar * variance + 1 - alphaBar;
    const predict = (state, { alphaBar }) => state.map((x) => (Math.sqrt(alphaBar) * variance * x) / total(alphaBar));
    const errorOf = (sampler) => {
      const sampling = { betas: quadratic, sampler, steps: 25 };
      const steps = [
        ...reverseDiffusion(arraySpace, { predicts: "clean", predict }, Float32Array.of(1), sampling, null),
      ];
      return Math.abs(steps.at(-1).state[0] - Math.sqrt(variance / total(bars[50])));
    };
    expect(errorOf("dpm2")).toBeLessThan(errorOf("ddim") / 3);
  });

  it("frees every state, also when stopped early", () => {
    const live = new Set();
    const make = () => [...live.add({})].at(-1);
    const space = { combine: make, clamp: make, dispose: (x) => live.delete(x) };
    const sampling = { betas: quadratic, sampler: "ddpm", limit: 3 };
    for (const { step } of reverseDiffusion(space, { predicts: "noise", predict: make }, make(), sampling, null)) {
      expect(live.size).toBe(2);
      if (step === 45) break;
    }
    expect(live.size).toBe(0);
  });
});

it("draws a falling schedule through its knots, level stretches included", () => {
  const knots = [0.9, 0.9, 0.3, 0.25, 0.01];
  const betas = betasThrough(knots, 50);
  const bars = alphaBars(betas);
  for (const [index, knot] of knots.entries()) expect(bars[10 * index + 10]).toBeCloseTo(knot, 3);
  expect(betas.every((beta) => beta > 0 && beta < 1)).toBe(true);
});
