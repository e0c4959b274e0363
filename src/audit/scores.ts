/** Scores of draws against known values, in units of each column's standard deviation. */
import { bandHolds, crpsOfSorted } from "../numeric/crps.ts";
import { mean, quantileOfSorted } from "../numeric/summary.ts";
import { type Dataset, spreadsOf } from "../table/dataset.ts";
import { ascendingAt, type Draws, nearPoint, pointAt } from "../table/draws.ts";

/** Each score is null where nothing can be scored. */
export interface Scores {
  /** Drawn cells that have a truth, numbers and categories together. */
  cells: number;
  /** Both of the point value. */
  mae: number | null;
  rmse: number | null;
  /** Fair ensemble form; for one draw it equals the MAE. */
  crps: number | null;
  /** Share of truths inside the band, ends included. Null for one draw. */
  coverage: number | null;
  /** Share of category cells whose most frequent draw is right. */
  accuracy: number | null;
}

/** One entry per drawn cell in each list; NaN where the score does not apply to it. */
export interface CellScores {
  /** Point value less the truth. */
  error: Float64Array;
  crps: Float64Array;
  covered: Float64Array;
  correct: Float64Array;
}

/** A band of no width holds a truth that is within its column's `rounding`. */
export function scoreCells(
  truth: Dataset,
  draws: Draws,
  spreads = spreadsOf(truth),
  rounding: number[] = [],
): CellScores {
  const blank = (): Float64Array => new Float64Array(draws.cells.length).fill(Number.NaN);
  const scores = { error: blank(), crps: blank(), covered: blank(), correct: blank() };
  draws.cells.forEach((cell, position) => {
    const value = truth.values[cell];
    if (Number.isNaN(value)) return;
    const feature = cell % truth.features.length;
    if (truth.features[feature].kind === "category") {
      scores.correct[position] = Number(pointAt(draws, position, truth.features[feature]) === value);
      return;
    }
    const [ascending, near] = [ascendingAt(draws, position), nearPoint(draws, position, value)];
    const own = draws.point?.[position] ?? Number.NaN;
    scores.error[position] = ((Number.isNaN(own) ? quantileOfSorted(ascending, 0.5) : own) - near) / spreads[feature];
    scores.crps[position] = crpsOfSorted(ascending, near) / spreads[feature];
    const settled = ascending[0] === ascending[draws.count - 1] && Math.abs(ascending[0] - near) <= rounding[feature];
    if (draws.count > 1) scores.covered[position] = Number(settled || bandHolds(ascending, near));
  });
  return scores;
}

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** Scores the drawn cells that have a value in `truth`. */
export function scoreDraws(truth: Dataset, draws: Draws, spreads?: number[]): Scores {
  const { error, crps, covered, correct } = scoreCells(truth, draws, spreads);
  return {
    cells: draws.cells.filter((cell) => !Number.isNaN(truth.values[cell])).length,
    mae: orNull(mean(error.map(Math.abs))),
    rmse: orNull(Math.sqrt(mean(error.map((value) => value * value)))),
    crps: orNull(mean(crps)),
    coverage: orNull(mean(covered)),
    accuracy: orNull(mean(correct)),
  };
}
