/** The noise levels and preconditioning of EDM (Karras et al. 2022). */
import { alphaBars, betasBetween } from "../../../diffusion/schedule.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import { DATA_SPREAD } from "./layout.ts";

const [LEAST, MOST, POWER] = [0.002, 80, 7];

/** From `topNoise` down to 0.002, then 0. */
export function sigmasOf(steps: number, topNoise: number): number[] {
  const [top, bottom] = [topNoise, LEAST].map((sigma) => sigma ** (1 / POWER));
  return [...range(steps).map((at) => (top + (at / (steps - 1)) * (bottom - top)) ** POWER), 0];
}

export function preconditioning(sigma: number): Record<"skip" | "output" | "input" | "weight", number> {
  const total = sigma ** 2 + DATA_SPREAD ** 2;
  const output = (sigma * DATA_SPREAD) / Math.sqrt(total);
  return { skip: DATA_SPREAD ** 2 / total, output, input: 1 / Math.sqrt(total), weight: 1 / output ** 2 };
}

/** The variance-preserving schedule with the same ratios of signal to noise. `skip` is its share of signal. */
export function betasOf(sigmas: number[]): number[] {
  return betasBetween(sigmas.map((sigma) => preconditioning(sigma).skip).reverse());
}

export function sigmasFor(betas: number[]): number[] {
  return alphaBars(betas)
    .map((bar, step) => (step === 0 ? 0 : clamp(DATA_SPREAD * Math.sqrt(1 / bar - 1), LEAST, MOST)))
    .reverse();
}
