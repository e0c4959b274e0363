/** Linear and logistic regression on one complete table. */
import { LacunaError } from "../../errors.ts";
import { dot, solveLower } from "../../numeric/cholesky.ts";
import { type LeastSquares, leastSquares } from "../../numeric/least-squares.ts";
import { deviation, mean } from "../../numeric/summary.ts";

export interface Term {
  name: string;
  column: Float64Array;
}

export interface Coefficient {
  term: string;
  estimate: number;
  variance: number;
  degreesOfFreedom: number;
}

const MOST_STEPS = 25;

/** Iteratively reweighted least squares. The factor of its last step is that of the information. */
function logisticFit(design: Float64Array[], y: Float64Array): LeastSquares {
  let coefficients: Float64Array = new Float64Array(design.length);
  for (let step = 0; step < MOST_STEPS; step++) {
    const logits = y.map((_, row) => design.reduce((sum, column, k) => sum + coefficients[k] * column[row], 0));
    const chances = logits.map((logit) => 1 / (1 + Math.exp(-logit)));
    const roots = chances.map((chance) => Math.sqrt(Math.max(chance * (1 - chance), 1e-14)));
    const fit = leastSquares(
      design.map((column) => column.map((value, row) => value * roots[row])),
      y.map((value, row) => logits[row] * roots[row] + (value - chances[row]) / roots[row]),
    );
    if (fit.coefficients.every((value, k) => Math.abs(value - coefficients[k]) < 1e-7)) return fit;
    coefficients = fit.coefficients;
  }
  throw new LacunaError(
    "The predictors tell some rows' outcome with certainty, so their odds have no estimate; use fewer.",
  );
}

/** The intercept, then each term. For a logistic regression `y` is 0 or 1, and the estimates are log odds. */
export function regress(terms: Term[], y: Float64Array, logistic: boolean): Coefficient[] {
  const names = ["Intercept", ...terms.map(({ name }) => name)];
  const [rows, size] = [y.length, names.length];
  const degreesOfFreedom = rows - size;
  if (degreesOfFreedom < 1) throw new LacunaError(`${rows} rows are too few for ${size} terms; use fewer predictors.`);
  // Standard units keep the normal equations well conditioned.
  const [centres, scales] = [mean, deviation].map((summary) => terms.map(({ column }) => summary(column)));
  const standard = terms.map(({ column }, k) => column.map((value) => (value - centres[k]) / (scales[k] || 1)));
  const design = [new Float64Array(rows).fill(1), ...standard];
  const linear = leastSquares(design, y);
  const idle = terms.find((_, k) => scales[k] === 0 || linear.lower[(k + 1) * (size + 1)] ** 2 < 1e-9 * rows);
  if (idle) throw new LacunaError(`"${idle.name}" is constant or follows from the other predictors; leave it out.`);
  const fit = logistic ? logisticFit(design, y) : linear;
  const dispersion = logistic ? 1 : fit.residualSquares / degreesOfFreedom;
  return names.map((term, k) => {
    const contrast = Float64Array.from(names, (_, j) => {
      if (k > 0) return j === k ? 1 / scales[k - 1] : 0;
      return j === 0 ? 1 : -centres[j - 1] / scales[j - 1];
    });
    const estimate = dot(contrast, 0, fit.coefficients, 0, size);
    solveLower(fit.lower, contrast);
    return { term, estimate, variance: dot(contrast, 0, contrast, 0, size) * dispersion, degreesOfFreedom };
  });
}
