/** A forest that gives the whole distribution of a value. Inputs and values are binned, so it is small and grows on SIMD. */
import { inWorkspace } from "../kernels/workspace.ts";
import type { Random } from "../random.ts";
import { range } from "../summary.ts";

/** Some rows of a table of inputs. */
export interface InputRows {
  /** [rows, size] */
  inputs: Float32Array;
  size: number;
  rows: ArrayLike<number>;
}

export interface QuantileForest {
  /** The inputs that it reads, in its own order. A bin is (input - low) * scale. */
  used: Int32Array;
  low: Float32Array;
  scale: Float32Array;
  /** The values that leaves can hold, ascending. */
  levels: Float64Array;
  /** The trees, as `kernels/assembly/forest.ts` lays them out, and where each ends. */
  words: Uint16Array;
  ends: Int32Array;
}

export interface ForestPlan {
  trees: number;
  leastLeaf: number;
  /** Sets of 16 cuts tried at a node. */
  rounds: number;
  /** Whether a tree learns from an example. */
  teaches(tree: number, example: number): boolean;
  /** [examples, 2]: what a tree's cuts try to separate. */
  responses(tree: number): Float32Array;
}

/** More would not fit the 16-bit words of a tree. */
export const MOST_EXAMPLES = 15_000;
const MOST_INPUTS = 240;
const MOST_LEVELS = 400;
const LANES = 16;
const ROWS_AT_ONCE = 256;

function binningOf({ inputs, size, rows }: InputRows): Pick<QuantileForest, "used" | "low" | "scale"> {
  const [low, high] = [new Float32Array(size).fill(Infinity), new Float32Array(size).fill(-Infinity)];
  for (let at = 0; at < rows.length; at++) {
    for (let input = 0, from = rows[at] * size; input < size; input++, from++) {
      if (inputs[from] < low[input]) low[input] = inputs[from];
      if (inputs[from] > high[input]) high[input] = inputs[from];
    }
  }
  const varying = range(size).filter((input) => high[input] > low[input]);
  const kept = varying.length > 0 ? varying.slice(0, MOST_INPUTS) : [0];
  // A node tries neighbouring inputs together, so those of a kind are dealt apart.
  const used = Int32Array.from(kept.toSorted((a, b) => ((a * 0.618034) % 1) - ((b * 0.618034) % 1)));
  return {
    used,
    low: Float32Array.from(used, (input) => low[input]),
    scale: Float32Array.from(used, (input) => 255 / (high[input] - low[input] || 1)),
  };
}

/** [rows, used + 16]: each row's bins, and then its first ones again. */
function binned({ used, low, scale }: ReturnType<typeof binningOf>, { inputs, size, rows }: InputRows): Uint8Array {
  const stride = used.length + LANES;
  const bins = new Uint8Array(rows.length * stride);
  for (let at = 0; at < rows.length; at++) {
    const [from, into] = [rows[at] * size, at * stride];
    for (let own = 0; own < used.length; own++) {
      const bin = (inputs[from + used[own]] - low[own]) * scale[own] + 0.5;
      bins[into + own] = Math.min(Math.max(bin, 0), 255);
    }
    for (let own = used.length; own < stride; own++) bins[into + own] = bins[into + own - used.length];
  }
  return bins;
}

/** The distinct values, if there are few. Else runs of neighbours share their middle one, and equal values stay together. */
function levelsOf(values: Float64Array): { levels: Float64Array; levelOf: Uint16Array } {
  const ascending = values.slice().sort();
  const run = new Set(ascending).size <= MOST_LEVELS ? 1 : Math.ceil(values.length / MOST_LEVELS);
  const [levels, tops]: number[][] = [[], []];
  for (let from = 0, to = 0; from < values.length; from = to) {
    to = Math.min(from + run, values.length);
    while (ascending[to] === ascending[to - 1]) to++;
    levels.push(ascending[(from + to - 1) >> 1]);
    tops.push(ascending[to - 1]);
  }
  const levelOf = new Uint16Array(values.length);
  values.forEach((value, at) => {
    let low = 0;
    for (let high = tops.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (tops[middle] < value) low = middle + 1;
      else high = middle;
    }
    levelOf[at] = low;
  });
  return { levels: Float64Array.from(levels), levelOf };
}

/** `values` has one entry for each of `examples.rows`, of which there are at most `MOST_EXAMPLES`. */
export function growQuantileForest(
  examples: InputRows,
  values: Float64Array,
  plan: ForestPlan,
  random: Random,
): QuantileForest {
  const binning = binningOf(examples);
  const { levels, levelOf } = levelsOf(values);
  const count = values.length;
  return inWorkspace((space) => {
    const [bins, levelsAt] = [space.place(binned(binning, examples)), space.place(levelOf)];
    const [responses, members, spare] = [8 * count, 2 * count, 80].map((bytes) => space.reserve(bytes));
    const first = space.reserve(8 * count * plan.trees);
    const ends = new Int32Array(plan.trees);
    let next = first;
    for (let tree = 0; tree < plan.trees; tree++) {
      space.view(Float32Array, responses, 2 * count).set(plan.responses(tree));
      const own = space.view(Uint16Array, members, count);
      let size = 0;
      for (let example = 0; example < count; example++) if (plan.teaches(tree, example)) own[size++] = example;
      const shape = [Math.max(size, 1), binning.used.length, plan.leastLeaf, plan.rounds, random.integer(2 ** 31)];
      next = space.routines.growTree(bins, responses, levelsAt, members, spare, next, ...shape);
      ends[tree] = (next - first) / 2;
    }
    return { ...binning, levels, words: space.view(Uint16Array, first, (next - first) / 2).slice(), ends };
  });
}

/** Shows `take` the weight of each level, for each row in turn. The weights sum to the number of trees that `votes`. */
export function weighLevels(
  forest: QuantileForest,
  asked: InputRows,
  take: (at: number, weights: Float32Array, total: number) => void,
  votes: (tree: number) => boolean = () => true,
): void {
  const [count, stride] = [forest.levels.length, forest.used.length + LANES];
  const trees = range(forest.ends.length).filter(votes);
  inWorkspace((space) => {
    const [words, bins] = [space.place(forest.words), space.place(binned(forest, asked))];
    const sums = space.reserve(4 * count * ROWS_AT_ONCE);
    const weights = space.view(Float32Array, sums, count * ROWS_AT_ONCE);
    for (let from = 0; from < asked.rows.length; from += ROWS_AT_ONCE) {
      const rows = Math.min(ROWS_AT_ONCE, asked.rows.length - from);
      weights.fill(0);
      for (const tree of trees)
        space.routines.weighLeaves(
          words + 2 * (forest.ends[tree - 1] ?? 0),
          bins + from * stride,
          sums,
          rows,
          stride,
          count,
        );
      for (let row = 0; row < rows; row++)
        take(from + row, weights.subarray(row * count, (row + 1) * count), trees.length);
    }
  });
}
