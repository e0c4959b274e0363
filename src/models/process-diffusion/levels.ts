/** The noise levels of the discrete form (DSPD) and of the continuous one (CSPD), whose time s runs from 0 to 1. */
import { makeBetas } from "../../diffusion/schedule.ts";
import { range } from "../../numeric/summary.ts";

export type Form = "discrete" | "continuous";

const [FIRST_RATE, RATE_SLOPE] = [0.1, 19.9];
const LEAST_VARIANCE = 1e-5;

export function rateAt(s: number): number {
  return FIRST_RATE + RATE_SLOPE * s;
}

export function alphaBarAt(s: number): number {
  return Math.exp(-s * (FIRST_RATE + (RATE_SLOPE * s) / 2));
}

/** The inverse of `alphaBarAt`, which stops at 1. */
export function timeOf(alphaBar: number): number {
  return Math.min((Math.sqrt(FIRST_RATE ** 2 - 2 * RATE_SLOPE * Math.log(alphaBar)) - FIRST_RATE) / RATE_SLOPE, 1);
}

export function spreadOf(alphaBar: number): number {
  return Math.sqrt(Math.max(1 - alphaBar, LEAST_VARIANCE));
}

/** For the continuous form, the variances that pass through its levels at even steps of s. */
export function betasOf(form: Form, steps: number): number[] {
  if (form === "discrete") return makeBetas("linear", steps, 1e-4, Math.min(20 / steps, 0.95));
  return range(steps).map((step) => 1 - alphaBarAt((step + 1) / steps) / alphaBarAt(step / steps));
}
