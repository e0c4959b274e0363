/** Choosing the weights' exponent by importance-weighted cross-validation (Appendix C.4). */
import type { Response } from "../../../numeric/forest/response.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import type { Predict, Regressor } from "./regressors.ts";
import type { WeightedSettings } from "./types.ts";
import { tempered } from "./weights.ts";

type Kind = WeightedSettings["regressor"];

const FOLDS = 5;

/** A forest is unweighted in its first sweep, and keeps its weights after the third. */
export function reweighsIn(sweep: number, regressor: Kind): boolean {
  return regressor === "linear" || sweep === 2 || sweep === 3;
}

export function gammasToTry(regressor: Kind, previous?: number): number[] {
  if (regressor === "forest") return [0, 0.5, 1];
  if (previous === undefined) return range(11).map((tenth) => tenth / 10);
  return [...new Set([-1, 0, 1].map((move) => clamp(Math.round(20 * previous + move) / 20, 0, 1)))];
}

/** The mean squared error that the weights expect on the missing rows. */
export function weightedRisk(y: Response, weights: Float64Array, folds: Int32Array[], predictors: Predict[]): number {
  let [squares, mass] = [0, 0];
  folds.forEach((rows, fold) => {
    for (const row of rows) {
      const predicted = predictors[fold](row);
      for (let k = 0; k < y.width; k++) squares += weights[row] * (predicted[k] - y.values[row * y.width + k]) ** 2;
      mass += weights[row];
    }
  });
  return squares / mass;
}

/** Fits are tempered, but held-out errors are not: plain errors would always favour no weighting. `rows` are shuffled. */
export function crossValidate(
  regressor: Regressor,
  y: Response,
  weights: Float64Array,
  rows: Int32Array,
  gammas: number[],
): number[] {
  const count = Math.min(FOLDS, rows.length);
  const folds = range(count).map((fold) => rows.filter((_, at) => at % count === fold));
  return gammas.map((gamma) =>
    weightedRisk(y, weights, folds, regressor.leaveOut(folds, tempered(weights, rows, gamma))),
  );
}
