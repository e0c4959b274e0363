/** Scores of draws against known values, in units of each column's standard deviation. */
import { bandOfSorted, deviation, mean, quantileOfSorted } from "../numeric/summary.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";
import { type Draws, drawsAt, pointValue } from "../table/draws.ts";

export const BAND_SHARE = 0.9;

/** Each score is null where nothing can be scored. */
export interface Scores {
  /** Drawn cells that have a truth, numbers and categories together. */
  cells: number;
  /** Both of the median draw. */
  mae: number | null;
  rmse: number | null;
  /** Fair ensemble form; for one draw it equals the MAE. */
  crps: number | null;
  /** Share of truths inside the 90% band, ends included. Null for one draw. */
  coverage: number | null;
  /** Share of category cells whose most frequent draw is right. */
  accuracy: number | null;
}

/** One entry per drawn cell in each list; NaN where the score does not apply to it. */
export interface CellScores {
  /** Median draw less the truth. */
  error: Float64Array;
  crps: Float64Array;
  covered: Float64Array;
  correct: Float64Array;
}

/** Each column's standard deviation, or 1 where it has none. */
export function spreadsOf(data: Dataset): number[] {
  return data.features.map((_, feature) => deviation(columnOf(data, feature)) || 1);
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

export function scoreCells(truth: Dataset, draws: Draws, spreads = spreadsOf(truth)): CellScores {
  const blank = (): Float64Array => new Float64Array(draws.cells.length).fill(Number.NaN);
  const scores = { error: blank(), crps: blank(), covered: blank(), correct: blank() };
  const ascending = new Float64Array(draws.count);
  draws.cells.forEach((cell, position) => {
    const value = truth.values[cell];
    if (Number.isNaN(value)) return;
    const feature = cell % truth.features.length;
    if (truth.features[feature].kind === "category") {
      scores.correct[position] = Number(pointValue(drawsAt(draws, position), truth.features[feature]) === value);
      return;
    }
    ascending.set(drawsAt(draws, position));
    ascending.sort();
    scores.error[position] = (quantileOfSorted(ascending, 0.5) - value) / spreads[feature];
    scores.crps[position] = crpsOfSorted(ascending, value) / spreads[feature];
    if (draws.count > 1) scores.covered[position] = Number(bandHolds(ascending, value));
  });
  return scores;
}

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** Scores the drawn cells that have a value in `truth`. */
export function scoreDraws(truth: Dataset, draws: Draws): Scores {
  const { error, crps, covered, correct } = scoreCells(truth, draws);
  return {
    cells: draws.cells.filter((cell) => !Number.isNaN(truth.values[cell])).length,
    mae: orNull(mean(error.map(Math.abs))),
    rmse: orNull(Math.sqrt(mean(error.map((value) => value * value)))),
    crps: orNull(mean(crps)),
    coverage: orNull(mean(covered)),
    accuracy: orNull(mean(correct)),
  };
}
