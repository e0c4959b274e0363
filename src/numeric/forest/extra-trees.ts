/** Extremely randomised trees (Geurts et al. 2006): each node takes the best of a few random cuts. */
import type { Random } from "../random.ts";
import { range } from "../summary.ts";
import { NO_GAIN } from "./forests.ts";
import { type Response, splitScore } from "./response.ts";
import { growTree, type Predictors, type Split, type Tree } from "./tree.ts";

export interface ExtraTreeSize {
  trees: number;
  leastLeaf: number;
  /** Random cuts compared at each node. */
  tries: number;
}

/** A larger node compares its cuts on this many of its rows. */
const MOST_ROWS = 256;

/** The rows on which one node compares cuts, with their responses side by side for speed. */
class NodeSample {
  count = 0;
  readonly rows = new Int32Array(MOST_ROWS);
  private readonly leftPlaces = new Int32Array(MOST_ROWS + 1);
  private readonly responses: Float64Array;
  private readonly left: Float64Array;
  private readonly total: Float64Array;

  constructor(private readonly y: Response) {
    this.responses = new Float64Array(y.width * MOST_ROWS);
    this.left = new Float64Array(y.width);
    this.total = new Float64Array(y.width);
  }

  /** Returns whether the responses differ at all. */
  take(members: Int32Array, start: number, end: number, random: Random): boolean {
    const { rows, responses } = this;
    const { width, values } = this.y;
    const count = Math.min(end - start, MOST_ROWS);
    for (let i = 0; i < count; i++) rows[i] = members[start + (count < end - start ? random.integer(end - start) : i)];
    let varies = false;
    for (let k = 0; k < width; k++) {
      let sum = 0;
      for (let i = 0; i < count; i++) {
        const value = values[rows[i] * width + k];
        responses[k * MOST_ROWS + i] = value;
        sum += value;
        if (value !== responses[k * MOST_ROWS]) varies = true;
      }
      this.total[k] = sum;
    }
    this.count = count;
    return varies;
  }

  /** -1 if a side would have fewer than `least` rows. */
  score(column: Float64Array, threshold: number, categorical: boolean, least: number): number {
    const { rows, leftPlaces, responses, count, left } = this;
    let size = 0;
    for (let i = 0; i < count; i++) {
      leftPlaces[size] = i;
      size += categorical ? +(column[rows[i]] === threshold) : +(column[rows[i]] <= threshold);
    }
    if (size < least || count - size < least) return -1;
    for (let k = 0; k < left.length; k++) {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += responses[k * MOST_ROWS + leftPlaces[i]];
      left[k] = sum;
    }
    return splitScore(left, size, this.total, count);
  }
}

/** A cut lies between the values of two of the node's rows, so long tails do not waste cuts. */
export function growExtraTrees(
  x: Predictors,
  rows: Int32Array,
  y: Response,
  { trees, leastLeaf, tries }: ExtraTreeSize,
  random: Random,
): Tree[] {
  const sample = new NodeSample(y);
  const splitter = (members: Int32Array, start: number, end: number): Split | null => {
    if (end - start < 2 * leastLeaf || x.columns.length === 0 || !sample.take(members, start, end, random)) return null;
    // More tries than rows would only find a cut that fits the noise.
    const wanted = Math.min(tries, 2 * sample.count);
    let bestScore = NO_GAIN;
    let best: Split | null = null;
    for (let attempt = 0, valid = 0; valid < wanted && attempt < 3 * wanted; attempt++) {
      const feature = random.integer(x.columns.length);
      const column = x.columns[feature];
      const a = column[sample.rows[random.integer(sample.count)]];
      const b = column[sample.rows[random.integer(sample.count)]];
      if (a === b) continue;
      const threshold = x.categorical[feature] ? a : a + random.uniform() * (b - a);
      const score = sample.score(column, threshold, x.categorical[feature], leastLeaf);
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
