/** The rules that chained equations can apply to a column. */

import { solveUpper } from "../../../numeric/cholesky.ts";
import { growCart, growDistributionalForest } from "../../../numeric/forest/forests.ts";
import { drawResampledDonor, halfOf } from "../../../numeric/forest/resampled-donor.ts";
import { columnResponse, mmdResponse, type Response } from "../../../numeric/forest/response.ts";
import { donorWeights, drawDonor, forestMean, type Predictors, type Tree } from "../../../numeric/forest/tree.ts";
import { leastSquares } from "../../../numeric/least-squares.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { CartSettings, DrfSettings, MissForestSettings, PmmSettings } from "./types.ts";

export interface Target {
  values: Float64Array;
  /** 0 for numbers. */
  categories: number;
}

/** One column, or a block of them, to be predicted from the others. */
export interface Equation {
  x: Predictors;
  orders(): Int32Array[];
  targets: Target[];
  /** The rows where every target is observed. */
  rows: Int32Array;
  /** The targets' columns. The predictors are all the others, in order. */
  block: number[];
  /** The rows of the table that teaches, with or without the targets. They come first. */
  teachingRows: number;
}

export interface Rule {
  /** A value per target, and the row they were copied from, or -1. It reads the predictors as they stand now. */
  impute(row: number, random: Random): { values: number[]; donor: number };
  weights?(row: number): Map<number, number>;
}

export type Imputer = (equation: Equation, random: Random) => Rule;

function responseOf(targets: Target[]): Response {
  const parts = targets.map(({ values, categories }) => columnResponse(values, categories));
  if (parts.length === 1) return parts[0];
  const width = parts.reduce((sum, part) => sum + part.width, 0);
  const values = new Float64Array(targets[0].values.length * width);
  for (let row = 0, at = 0; at < values.length; row++) {
    for (const part of parts) for (let k = 0; k < part.width; k++) values[at++] = part.values[row * part.width + k];
  }
  return { width, values };
}

function copyOf(targets: Target[], donor: number): ReturnType<Rule["impute"]> {
  return { donor, values: targets.map(({ values }) => values[donor]) };
}

function forestRule(forest: Tree[], { x, targets, teachingRows }: Equation, output: string, resampling?: Random): Rule {
  const weights = (row: number): Map<number, number> => donorWeights(forest, x, row);
  if (output === "draw") {
    const half = resampling && halfOf(teachingRows, resampling);
    const donorOf = (row: number, random: Random): number =>
      half ? drawResampledDonor(forest, x, row, half, random) : drawDonor(forest, x, row, random);
    return { weights, impute: (row, random) => copyOf(targets, donorOf(row, random)) };
  }
  const centreOf = ({ values, categories }: Target, row: number): number => {
    if (categories === 0) return forestMean(forest, x, row, values);
    const votes = new Float64Array(categories);
    for (const [donor, weight] of weights(row)) votes[values[donor]] += weight;
    return votes.indexOf(Math.max(...votes));
  };
  return { weights, impute: (row) => ({ donor: -1, values: targets.map((target) => centreOf(target, row)) }) };
}

export function drfImputer({ trees, frequencies, nodeSize, split, output, bootstrap }: DrfSettings): Imputer {
  return (equation, random) => {
    const { x, rows } = equation;
    const plain = responseOf(equation.targets);
    const y = split === "mmd" ? mmdResponse(plain, rows, frequencies, random) : plain;
    const size = { trees, nodeSize, honest: true };
    return forestRule(
      growDistributionalForest(x, equation.orders(), rows, y, size, random),
      equation,
      output,
      bootstrap ? random : undefined,
    );
  };
}

export function cartImputer({ leaf, bootstrap }: Omit<CartSettings, "sweeps">): Imputer {
  return (equation, random) => {
    const tree = growCart(equation.x, equation.orders(), equation.rows, responseOf(equation.targets), leaf);
    return forestRule([tree], equation, "draw", bootstrap ? random : undefined);
  };
}

export function missForestImputer({ trees }: MissForestSettings): Imputer {
  return (equation, random) => {
    const { x, rows, targets } = equation;
    const tries = Math.max(Math.sqrt(x.columns.length), x.columns.length / 3);
    const size = { trees, nodeSize: targets[0].categories > 0 ? 1 : 4, honest: false, tries };
    const forest = growDistributionalForest(x, equation.orders(), rows, responseOf(targets), size, random);
    return forestRule(forest, equation, "mean");
  };
}

/** The intercept, the numbers, and an indicator for each category after the first, as functions of the row. */
function designOf({ columns, categorical }: Predictors): ((row: number) => number)[] {
  const terms = columns.flatMap((column, index) => {
    if (!categorical[index]) return [(row: number) => column[row]];
    return [...new Set(column)].slice(1).map((category) => (row: number) => Number(column[row] === category));
  });
  return [() => 1, ...terms];
}

/** The `count` places of ascending values that are nearest to `value`, as the first of them. */
function nearestRun(ascending: Float64Array, value: number, count: number): number {
  let low = 0;
  let high = ascending.length - count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (value - ascending[middle] > ascending[middle + count] - value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** R's pmm, norm.nob and norm.predict. A category has no mean to match, so it gets a tree. */
export function linearImputer({ donors, output, bootstrap }: Omit<PmmSettings, "sweeps">): Imputer {
  return (equation, random) => {
    const { rows, targets } = equation;
    if (targets[0].categories > 0) return cartImputer({ leaf: donors, bootstrap })(equation, random);
    const design = designOf(equation.x);
    const gather = (term: (row: number) => number): Float64Array => new Float64Array(rows).map(term);
    const fit = leastSquares(
      design.map(gather),
      gather((row) => targets[0].values[row]),
      1e-5,
    );
    const freedom = Math.max(rows.length - design.length, 1);
    const predict = (row: number, coefficients: Float64Array): number =>
      design.reduce((sum, term, k) => sum + coefficients[k] * term(row), 0);
    if (output !== "match") {
      const noise = output === "noise" ? Math.sqrt(fit.residualSquares / freedom) : 0;
      return {
        impute: (row, stream) => ({ donor: -1, values: [predict(row, fit.coefficients) + noise * stream.normal()] }),
      };
    }
    // Type 1 matching (van Buuren 2018, section 3.4): donors by the fitted coefficients, gaps by a posterior draw of them.
    const chiSquare = range(freedom).reduce((sum) => sum + random.normal() ** 2, 0);
    const drawn = solveUpper(
      fit.lower,
      fit.coefficients.map(() => random.normal()),
    ).map((step, k) => fit.coefficients[k] + step * Math.sqrt(fit.residualSquares / chiSquare));
    const fitted = gather((row) => predict(row, fit.coefficients));
    const order = shuffle(range(rows.length), random).sort((a, b) => fitted[a] - fitted[b]);
    const ascending = Float64Array.from(order, (at) => fitted[at]);
    const count = Math.min(donors, rows.length);
    const poolOf = (row: number): number[] => {
      const first = nearestRun(ascending, predict(row, drawn), count);
      return order.slice(first, first + count).map((at) => rows[at]);
    };
    return {
      impute: (row, stream) => copyOf(targets, poolOf(row)[stream.integer(count)]),
      weights: (row) => new Map(poolOf(row).map((donor) => [donor, 1 / count])),
    };
  };
}
