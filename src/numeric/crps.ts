/** How well one cell's draws, in ascending order, meet its true value. */
import { bandOfSorted } from "./summary.ts";

export const BAND_SHARE = 0.9;

/** The share that the band of this many draws can hold: under 19, less than `BAND_SHARE` even from least to greatest. */
export function bandShareOf(draws: number): number {
  return Math.min(BAND_SHARE, (draws - 1) / (draws + 1));
}

/** The sum of |a - b| over unordered pairs of ascending values. */
export function pairDistanceOfSorted(ascending: ArrayLike<number>): number {
  let sum = 0;
  // Measuring from the least value avoids cancellation far from zero.
  for (let k = 1; k < ascending.length; k++) sum += (2 * k - ascending.length + 1) * (ascending[k] - ascending[0]);
  return sum;
}

/** The fair CRPS (Ferro 2014), whose expectation does not depend on the number of draws. */
export function crpsOfSorted(ascending: ArrayLike<number>, truth: number): number {
  const count = ascending.length;
  let distance = 0;
  for (let k = 0; k < count; k++) distance += Math.abs(ascending[k] - truth);
  return distance / count - pairDistanceOfSorted(ascending) / Math.max(count * (count - 1), 1);
}

export function bandHolds(ascending: ArrayLike<number>, truth: number, share = BAND_SHARE): boolean {
  const [low, high] = bandOfSorted(ascending, share);
  // Scaling there and back leaves a copied value off by a rounding error, and it is still a tie.
  const slack = 1e-12 * Math.abs(truth);
  return low - slack <= truth && truth <= high + slack;
}
