/** The kinds of forest: one CART tree, and a distributional forest. */
import { type Random, shuffle } from "../random.ts";
import { clamp, range } from "../summary.ts";
import { bestSplitter } from "./best-split.ts";
import { type Response, sumResponse } from "./response.ts";
import { growTree, type Predictors, refillTree, type Tree } from "./tree.ts";

/** Scores below this are rounding errors on a response of about unit spread. */
export const NO_GAIN = 1e-12;

/** As R's mice calls rpart: a split needs three leaves' worth of rows, and must explain 0.01% of the variance. */
export function growCart(x: Predictors, orders: Int32Array[], rows: Int32Array, y: Response, leastLeaf: number): Tree {
  const sums = new Float64Array(y.width);
  sumResponse(y, rows, 0, rows.length, sums);
  let squares = 0;
  for (const row of rows) {
    for (let k = 0; k < y.width; k++) squares += (y.values[row * y.width + k] - sums[k] / rows.length) ** 2;
  }
  const all = range(x.columns.length);
  const splitter = bestSplitter(x, orders, rows, y, {
    leastNode: 3 * leastLeaf,
    leastChild: () => leastLeaf,
    leastScore: NO_GAIN + 1e-4 * squares,
    candidates: () => all,
  });
  return growTree(x, rows, splitter);
}

function poisson(mean: number, random: Random): number {
  const limit = Math.exp(-mean);
  let count = 0;
  for (let product = random.uniform(); product > limit; product *= random.uniform()) count++;
  return count;
}

export interface ForestSize {
  trees: number;
  /** Nodes of up to this many rows are leaves. */
  nodeSize: number;
  honest: boolean;
  /** The mean number of predictors tried at a node; by default 20 more than the root of their number. */
  tries?: number;
}

/** Each tree takes half the rows. An honest one grows on half of those, and holds the other half in its leaves. */
export function growDistributionalForest(
  x: Predictors,
  orders: Int32Array[],
  rows: Int32Array,
  y: Response,
  { trees, nodeSize, honest, tries }: ForestSize,
  random: Random,
): Tree[] {
  const all = range(x.columns.length);
  const meanTried = tries ?? Math.min(Math.ceil(Math.sqrt(all.length) + 20), all.length);
  const rules = {
    leastNode: nodeSize + 1,
    leastChild: (count: number): number => Math.ceil(count / 10),
    leastScore: NO_GAIN,
    candidates: (): number[] => shuffle(all, random).slice(0, clamp(poisson(meanTried, random), 1, all.length)),
  };
  return range(trees).map(() => {
    const half = shuffle(rows.slice(), random).subarray(0, Math.ceil(rows.length / 2));
    const growing = honest ? half.subarray(0, half.length >> 1) : half;
    const tree = growTree(x, growing, bestSplitter(x, orders, growing, y, rules));
    return honest ? refillTree(tree, x, half.subarray(growing.length)) : tree;
  });
}
