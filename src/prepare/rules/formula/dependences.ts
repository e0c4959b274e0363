/** Linear dependences among a few columns on complete rows, by sweeping their correlation matrix (Goodnight 1979). */
import { dot } from "../../../numeric/cholesky.ts";
import { deviation, mean } from "../../../numeric/summary.ts";

/** Σ weight × column is nearly constant. The last is the column that the others explain. */
export interface Dependence {
  columns: number[];
  weights: number[];
}

/** Shares of a column's variance: the most that may stay unexplained, and what arithmetic cannot tell from none. */
const MOST_UNEXPLAINED = 0.02;
const NOTHING = 1e-10;
/** A term stays if it explains this many times what chance would. */
const SIGNIFICANT = 25;

/** Brings a column among the predictors, or with `side` -1 takes it out again. */
function sweep(matrix: Float64Array, size: number, pivot: number, side: 1 | -1): void {
  const own = matrix.slice(pivot * size, (pivot + 1) * size);
  for (let i = 0; i < size; i++) {
    const factor = own[i] / own[pivot];
    for (let j = 0; j < size; j++) matrix[i * size + j] -= factor * own[j];
  }
  for (let i = 0; i < size; i++) {
    matrix[i * size + pivot] = (side * own[i]) / own[pivot];
    matrix[pivot * size + i] = matrix[i * size + pivot];
  }
  matrix[pivot * size + pivot] = -1 / own[pivot];
}

/** Drops the predictors that add nothing, the least useful first. */
function pruned(matrix: Float64Array, size: number, predictors: number[], target: number, rows: number): number[] {
  const kept = [...predictors];
  const gainOf = (term: number): number => matrix[term * size + target] ** 2 / -matrix[term * size + term];
  while (kept.length > 0) {
    const gains = kept.map(gainOf);
    const least = Math.min(...gains);
    if (least > Math.max((SIGNIFICANT * matrix[target * size + target]) / (rows - kept.length), NOTHING)) break;
    sweep(matrix, size, kept.splice(gains.indexOf(least), 1)[0], -1);
  }
  return kept;
}

/**
 * Offers each column that those before it explain to within `noise`, the deviation that rounding gives each column.
 * A column whose dependence is accepted explains no later one.
 */
export function findDependences(
  columns: Float64Array[],
  noise: number[],
  accept: (found: Dependence) => boolean,
): void {
  const [size, rows] = [columns.length, columns[0].length];
  const spreads = columns.map(deviation);
  const scores = columns.map((values, at) => {
    const centre = mean(values);
    const own = new Float64Array(rows);
    for (let row = 0; row < rows; row++) own[row] = (values[row] - centre) / spreads[at] || 0;
    return own;
  });
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      matrix[i * size + j] = dot(scores[i], 0, scores[j], 0, rows) / rows;
      matrix[j * size + i] = matrix[i * size + j];
    }
  }
  const predictors: number[] = [];
  for (let target = 0; target < size; target++) {
    if (!(spreads[target] > 1e-12 * Math.abs(columns[target][0]))) continue;
    const unexplained = matrix[target * size + target];
    const rounding = predictors.reduce(
      (sum, term) => sum + ((matrix[term * size + target] * noise[term]) / spreads[term]) ** 2,
      (noise[target] / spreads[target]) ** 2,
    );
    if (unexplained < Math.min(3 * rounding, MOST_UNEXPLAINED) + NOTHING) {
      const copy = matrix.slice();
      const terms = pruned(copy, size, predictors, target, rows);
      const weights = terms.map((term) => (copy[term * size + target] * spreads[target]) / spreads[term]);
      if (terms.length > 0 && accept({ columns: [...terms, target], weights: [...weights, -1] })) continue;
    }
    if (unexplained < NOTHING) continue;
    sweep(matrix, size, target, 1);
    predictors.push(target);
  }
}
