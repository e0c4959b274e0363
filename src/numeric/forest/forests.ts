/** The kinds of forest: one CART tree, a distributional forest, and extremely randomised trees. */
import { type Random, shuffle } from "../random.ts";
import { clamp, range } from "../summary.ts";
import { bestSplitter } from "./bestSplit.ts";
import { type Response, splitScore, sumResponse } from "./response.ts";
import { goesLeft, growTree, type Predictors, refillTree, type Split, type Tree } from "./tree.ts";

/** Scores below this are rounding errors on a response of about unit spread. */
const NO_GAIN = 1e-12;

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

export interface ExtraTreeSize {
  trees: number;
  leastLeaf: number;
  /** Random cuts compared at each node. */
  tries: number;
}

/** Geurts et al. 2006. A cut lies between the values of two of the node's rows, so long tails do not waste cuts. */
export function growExtraTrees(
  x: Predictors,
  rows: Int32Array,
  y: Response,
  { trees, leastLeaf, tries }: ExtraTreeSize,
  random: Random,
): Tree[] {
  const { width, values } = y;
  const [left, total] = [new Float64Array(width), new Float64Array(width)];

  function scoreCut(feature: number, threshold: number, members: Int32Array, start: number, end: number): number {
    const column = x.columns[feature];
    const categorical = x.categorical[feature];
    let size = 0;
    for (let k = 0; k < width; k++) {
      let sum = 0;
      size = 0;
      for (let i = start; i < end; i++) {
        const side = Number(goesLeft(column[members[i]], threshold, categorical));
        size += side;
        sum += side * values[members[i] * width + k];
      }
      left[k] = sum;
    }
    return size < leastLeaf || end - start - size < leastLeaf ? -1 : splitScore(left, size, total, end - start);
  }

  const splitter = (members: Int32Array, start: number, end: number): Split | null => {
    if (end - start < 2 * leastLeaf || x.columns.length === 0) return null;
    sumResponse(y, members, start, end, total);
    let bestScore = NO_GAIN;
    let best: Split | null = null;
    for (let attempt = 0, valid = 0; valid < tries && attempt < 3 * tries; attempt++) {
      const feature = random.integer(x.columns.length);
      const a = x.columns[feature][members[start + random.integer(end - start)]];
      const b = x.columns[feature][members[start + random.integer(end - start)]];
      if (a === b) continue;
      const threshold = x.categorical[feature] ? a : a + random.uniform() * (b - a);
      const score = scoreCut(feature, threshold, members, start, end);
      if (score >= 0) valid++;
      if (score > bestScore) {
        bestScore = score;
        best = { feature, threshold };
      }
    }
    return best;
  };
  return range(trees).map(() => growTree(x, rows, splitter));
}
