/** The variance-preserving SDE of Song et al. (2021), whose rate beta rises from 0.1 to 20 over times 0 to 1. */
import { clamp, range } from "../numeric/summary.ts";

const [FIRST_RATE, RATE_SLOPE] = [0.1, 19.9];
/** The score has no limit at 0, so training and sampling stop here. */
export const FIRST_TIME = 1e-3;

export function rateAt(time: number): number {
  return FIRST_RATE + RATE_SLOPE * time;
}

/** The integral of the rate, which is -log alpha-bar. */
export function integralTo(time: number): number {
  return FIRST_RATE * time + (RATE_SLOPE / 2) * time ** 2;
}

export function alphaBarAt(time: number): number {
  return Math.exp(-time * (FIRST_RATE + (RATE_SLOPE * time) / 2));
}

/** The inverse of `alphaBarAt`, kept between `earliest` and 1. */
export function timeOf(alphaBar: number, earliest = FIRST_TIME): number {
  const time = (Math.sqrt(FIRST_RATE ** 2 - 2 * RATE_SLOPE * Math.log(alphaBar)) - FIRST_RATE) / RATE_SLOPE;
  return clamp(time, earliest, 1);
}

/** `steps` + 1 even times, ascending. */
export function sdeTimes(steps: number): number[] {
  return range(steps + 1).map((step) => FIRST_TIME + ((1 - FIRST_TIME) * step) / steps);
}
