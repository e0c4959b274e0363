/** The noise levels of the discrete form (DSPD) and of the continuous one (CSPD), whose time s runs from 0 to 1. */
import { betasBetween, makeBetas } from "../../../diffusion/schedule.ts";
import { alphaBarAt, timeOf } from "../../../diffusion/sde.ts";
import { range } from "../../../numeric/summary.ts";
import type { Form } from "./types.ts";

const LEAST_VARIANCE = 1e-5;

/** Its samplers go all the way to s = 0. */
export function timeAt(alphaBar: number): number {
  return timeOf(alphaBar, 0);
}

export function spreadOf(alphaBar: number): number {
  return Math.sqrt(Math.max(1 - alphaBar, LEAST_VARIANCE));
}

/** For the continuous form, the variances that pass through its levels at even steps of s. */
export function betasOf(form: Form, steps: number): number[] {
  if (form === "discrete") return makeBetas("linear", steps, 1e-4, Math.min(20 / steps, 0.95));
  return betasBetween(range(steps + 1).map((step) => alphaBarAt(step / steps)));
}
