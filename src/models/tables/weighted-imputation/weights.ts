/** Importance weights from a classifier of the mask (Algorithm 2). Weights are indexed by row. */
import { cholesky, solveCholesky } from "../../../numeric/cholesky.ts";
import { clamp, mean, quantileOfSorted, sorted } from "../../../numeric/summary.ts";
import type { Design } from "./design.ts";

/** The rows that have a column, and those that lack it. */
export interface Sides {
  observed: Int32Array;
  missing: Int32Array;
}

/** Strongest first, so that each fit starts near its answer. */
const PENALTIES = [100, 10, 1, 0.1, 0.001];
const NEWTON_STEPS = 20;
const LONGEST_STEP = 2;

export function valuesAt(values: Float64Array, rows: Int32Array): Float64Array {
  return new Float64Array(rows).map((row) => values[row]);
}

function chanceObserved(design: Design, row: number, coefficients: Float64Array): number {
  return clamp(1 / (1 + Math.exp(-design.dot(row, coefficients))), 1e-6, 1 - 1e-6);
}

/** Logistic regression by Newton steps. Each call goes on from the last, and keeps its curvature while that serves. */
export function maskClassifier(design: Design, { observed, missing }: Sides): (penalty: number) => Float64Array {
  const size = design.terms.length;
  const rows = Int32Array.from([...observed, ...missing]);
  const coefficients = new Float64Array(size);
  coefficients[0] = Math.log(observed.length / missing.length);
  const measure = (): Float64Array =>
    design.gram(rows, (row) => {
      const chance = chanceObserved(design, row, coefficients);
      return chance * (1 - chance);
    });
  let curvature = measure();
  return (penalty) => {
    const factor = (): Float64Array => {
      const penalised = curvature.slice();
      for (let k = 1; k < size; k++) penalised[k * size + k] += penalty;
      return cholesky(penalised, size);
    };
    let lower = factor();
    for (let round = 0, last = Infinity; round < NEWTON_STEPS && last > 1e-5; round++) {
      const slope = coefficients.map((value, k) => (k > 0 ? -penalty * value : 0));
      for (let at = 0; at < rows.length; at++) {
        design.addTo(slope, rows[at], Number(at < observed.length) - chanceObserved(design, rows[at], coefficients));
      }
      const step = solveCholesky(lower, slope);
      const length = Math.max(...step.map(Math.abs));
      for (let k = 0; k < size; k++) coefficients[k] += step[k] * Math.min(1, LONGEST_STEP / length);
      if (length > Math.min(last / 3, 0.5)) {
        curvature = measure();
        lower = factor();
      }
      last = length;
    }
    return coefficients.slice();
  };
}

/** To their own 5th and 95th percentiles. */
export function clipped(weights: Float64Array): Float64Array {
  const ascending = sorted(weights);
  const [low, high] = [0.05, 0.95].map((level) => quantileOfSorted(ascending, level));
  return weights.map((weight) => clamp(weight, low, high));
}

/** The clipped odds of being missing. */
export function importanceWeights(design: Design, observed: Int32Array, coefficients: Float64Array): Float64Array {
  const odds = clipped(new Float64Array(observed).map((row) => 1 / chanceObserved(design, row, coefficients) - 1));
  const weights = new Float64Array(design.rows);
  observed.forEach((row, at) => {
    weights[row] = odds[at];
  });
  return weights;
}

/** Raised to `gamma`, with a mean of 1 over `rows`. */
export function tempered(weights: Float64Array, rows: Int32Array, gamma: number): Float64Array {
  const raised = new Float64Array(weights.length);
  for (const row of rows) raised[row] = weights[row] ** gamma;
  const centre = mean(valuesAt(raised, rows));
  return raised.map((weight) => weight / centre);
}

export function effectiveSize(weights: Float64Array, rows: Int32Array): number {
  const own = valuesAt(weights, rows);
  return (rows.length * mean(own) ** 2) / mean(own.map((weight) => weight ** 2));
}

/** Gives each term's standardised mean difference between the weighted observed rows and the missing ones. */
export function imbalance(design: Design, { observed, missing }: Sides): (weights?: Float64Array) => number[] {
  const moment = (rows: Int32Array, squared: boolean, weights?: Float64Array): Float64Array => {
    const sums = new Float64Array(design.terms.length);
    for (const row of rows) design.addTo(sums, row, weights?.[row] ?? 1, squared);
    return sums.map((sum) => sum / sums[0]);
  };
  const [own, aim] = [observed, missing].map((rows) => moment(rows, false));
  const [ownSquares, aimSquares] = [observed, missing].map((rows) => moment(rows, true));
  const variances = own.map((_, k) => (ownSquares[k] - own[k] ** 2 + aimSquares[k] - aim[k] ** 2) / 2);
  return (weights) =>
    Array.from(moment(observed, false, weights), (centre, k) =>
      variances[k] > 1e-12 ? Math.abs(centre - aim[k]) / Math.sqrt(variances[k]) : 0,
    ).slice(1);
}

/** The classifier's penalty whose weights balance the two sides best. */
export function balancingPenalty(design: Design, sides: Sides): number {
  const [classify, differences] = [maskClassifier(design, sides), imbalance(design, sides)];
  const scores = PENALTIES.map(
    (penalty) => mean(differences(importanceWeights(design, sides.observed, classify(penalty)))) || 0,
  );
  return PENALTIES[scores.indexOf(Math.min(...scores))];
}
