/** Regressions that take a weight for each row. A category is regressed as one indicator for each of its values. */
import { cholesky, solveCholesky } from "../../../numeric/cholesky.ts";
import type { Response } from "../../../numeric/forest/response.ts";
import { range } from "../../../numeric/summary.ts";
import type { Design } from "./design.ts";

export type Predict = (row: number) => number[];

export interface Regressor {
  fit(rows: Int32Array, weights: Float64Array): Predict;
  /** For each fold, the fit on all the others. */
  leaveOut(folds: Int32Array[], weights: Float64Array): Predict[];
}

const RIDGE = 1e-6;
const LEAST_VARIANCE = 1e-12;

export function linearRegressor(design: Design, y: Response): Regressor {
  const size = design.terms.length;
  /** The Gram matrix, then A' diag(weights) y for each output. */
  const sumsOf = (rows: Int32Array, weights: Float64Array): Float64Array[] => [
    design.gram(rows, (row) => weights[row]),
    ...range(y.width).map((output) => {
      const sums = new Float64Array(size);
      for (const row of rows) {
        const value = y.values[row * y.width + output];
        if (value !== 0) design.addTo(sums, row, weights[row] * value);
      }
      return sums;
    }),
  ];
  const solve = ([gram, ...sides]: Float64Array[]): Predict => {
    for (let k = 1; k < size; k++) {
      const constant = gram[k * size + k] / gram[0] - (gram[k * size] / gram[0]) ** 2 < LEAST_VARIANCE;
      // An endless penalty drops the predictor.
      gram[k * size + k] += constant ? 1e30 : RIDGE;
    }
    const lower = cholesky(gram, size);
    const coefficients = sides.map((side) => solveCholesky(lower, side));
    return (row) => coefficients.map((own) => design.dot(row, own));
  };
  return {
    fit: (rows, weights) => solve(sumsOf(rows, weights)),
    leaveOut(folds, weights): Predict[] {
      const parts = folds.map((rows) => sumsOf(rows, weights));
      return parts.map((held) => {
        const total = held.map(({ length }) => new Float64Array(length));
        for (const part of parts.filter((other) => other !== held)) {
          total.forEach((sums, at) => {
            for (let k = 0; k < sums.length; k++) sums[k] += part[at][k];
          });
        }
        return solve(total);
      });
    },
  };
}
