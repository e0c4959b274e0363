import { cholesky, dot, solveCholesky } from "./cholesky.ts";

export interface LeastSquares {
  coefficients: Float64Array;
  /** The lower Cholesky factor of X'X, with the ridge added. */
  lower: Float64Array;
  residualSquares: number;
}

/** Regresses `y` on `columns`. `ridge` is a share of each diagonal entry, so the columns' units do not matter. */
export function leastSquares(columns: Float64Array[], y: Float64Array, ridge = 0): LeastSquares {
  const size = columns.length;
  const gram = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) gram[i * size + j] = dot(columns[i], 0, columns[j], 0, y.length);
    gram[i * size + i] = gram[i * size + i] * (1 + ridge) || 1;
  }
  const lower = cholesky(gram, size);
  const coefficients = solveCholesky(
    lower,
    Float64Array.from(columns, (column) => dot(column, 0, y, 0, y.length)),
  );
  const residuals = y.slice();
  columns.forEach((column, k) => {
    for (let row = 0; row < y.length; row++) residuals[row] -= coefficients[k] * column[row];
  });
  return { coefficients, lower, residualSquares: dot(residuals, 0, residuals, 0, y.length) };
}
