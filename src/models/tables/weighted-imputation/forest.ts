/** A random forest with sample weights in its splits and in its leaves. */
import { NO_GAIN } from "../../../numeric/forest/forests.ts";
import { type Response, splitScore } from "../../../numeric/forest/response.ts";
import { growTree, leafOf, type Predictors, type Split, type Splitter } from "../../../numeric/forest/tree.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Predict, Regressor } from "./regressors.ts";

const LEAST_LEAF = 5;

/** Adds the rows' weighted responses to `sums`, and returns their weight. */
function addRows(sums: Float64Array, y: Response, rows: Iterable<number>, weights: Float64Array): number {
  let mass = 0;
  for (const row of rows) {
    for (let k = 0; k < y.width; k++) sums[k] += weights[row] * y.values[row * y.width + k];
    mass += weights[row];
  }
  return mass;
}

function weightedSplitter(x: Predictors, y: Response, weights: Float64Array, random: Random): Splitter {
  const all = range(x.columns.length);
  return (members, start, end) => {
    if (end - start < 2 * LEAST_LEAF) return null;
    const rows = members.slice(start, end);
    const total = new Float64Array(y.width);
    const mass = addRows(total, y, rows, weights);
    let [best, bestScore]: [Split | null, number] = [null, NO_GAIN];
    for (const feature of shuffle(all, random).slice(0, Math.max(2, Math.ceil(all.length / 3)))) {
      const column = x.columns[feature];
      rows.sort((a, b) => column[a] - column[b]);
      const left = new Float64Array(y.width);
      for (let at = 0, from = 0, leftMass = 0; at < rows.length; at++) {
        leftMass += addRows(left, y, [rows[at]], weights);
        if (column[rows[at]] === column[rows[at + 1]]) continue;
        const count = at + 1 - from;
        const score = Math.min(count, rows.length - count) >= LEAST_LEAF ? splitScore(left, leftMass, total, mass) : 0;
        if (score > bestScore) [best, bestScore] = [{ feature, threshold: column[rows[at]] }, score];
        if (!x.categorical[feature]) continue;
        left.fill(0);
        [from, leftMass] = [at + 1, 0];
      }
    }
    return best;
  };
}

/** Every fit meets the same bootstrap samples, so that fits differ by their weights alone. */
export function forestRegressor(x: Predictors, y: Response, trees: number, random: Random): Regressor {
  const grow = (rows: Int32Array, weights: Float64Array): Predict => {
    const forest = range(trees).map((index) => {
      const stream = random.fork(index);
      const sample = rows.map(() => rows[stream.integer(rows.length)]);
      return growTree(x, sample, weightedSplitter(x, y, weights, stream));
    });
    return (row) => {
      const means = range(y.width).fill(0);
      for (const tree of forest) {
        const leaf = leafOf(tree, x, row);
        const sums = new Float64Array(y.width);
        const mass = addRows(sums, y, tree.members.subarray(tree.start[leaf], tree.end[leaf]), weights);
        for (let k = 0; k < y.width; k++) means[k] += sums[k] / mass / trees;
      }
      return means;
    };
  };
  return {
    fit: grow,
    leaveOut: (folds, weights) =>
      folds.map((held) => grow(Int32Array.from(folds.flatMap((fold) => (fold === held ? [] : [...fold]))), weights)),
  };
}
