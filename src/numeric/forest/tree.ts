/** A binary tree whose leaves remember their rows, so that it can give a mean, weights or a donor. */
import type { Random } from "../random.ts";

export interface Predictors {
  /** One array per predictor, without gaps. */
  columns: Float64Array[];
  /** A category is split into one value against the rest. */
  categorical: boolean[];
}

export interface Split {
  feature: number;
  /** Values up to it go left; of a category, this value alone. */
  threshold: number;
}

/** Chooses the split of the node that holds `members[start..end)`, or null to make it a leaf. */
export type Splitter = (members: Int32Array, start: number, end: number) => Split | null;

/** Plain data, one entry per node. Node 0 is the root, and a right child follows its left sibling. */
export interface Tree {
  /** -1 at a leaf. */
  feature: Int32Array;
  threshold: Float64Array;
  left: Int32Array;
  /** Each node holds `members[start..end)`. */
  start: Int32Array;
  end: Int32Array;
  members: Int32Array;
}

export function goesLeft(value: number, threshold: number, categorical: boolean): boolean {
  return categorical ? value === threshold : value <= threshold;
}

/** Moves the rows that go left to the front, and returns where the others begin. */
function partition(x: Predictors, split: Split, members: Int32Array, start: number, end: number): number {
  const column = x.columns[split.feature];
  const categorical = x.categorical[split.feature];
  const { threshold } = split;
  let middle = start;
  for (let i = start; i < end; i++) {
    const row = members[i];
    members[i] = members[middle];
    members[middle] = row;
    // Spelled out, so that the comparison compiles to arithmetic and not to a branch that is wrong half the time.
    middle += categorical ? +(column[row] === threshold) : +(column[row] <= threshold);
  }
  return middle;
}

export function growTree(x: Predictors, rows: Int32Array, splitter: Splitter): Tree {
  const members = rows.slice();
  const [feature, threshold, left]: number[][] = [[], [], []];
  const [start, end] = [[0], [rows.length]];
  for (let node = 0; node < start.length; node++) {
    const split = splitter(members, start[node], end[node]);
    feature.push(split ? split.feature : -1);
    threshold.push(split ? split.threshold : 0);
    left.push(start.length);
    if (!split) continue;
    const middle = partition(x, split, members, start[node], end[node]);
    start.push(start[node], middle);
    end.push(middle, end[node]);
  }
  return {
    feature: new Int32Array(feature),
    threshold: new Float64Array(threshold),
    left: new Int32Array(left),
    start: new Int32Array(start),
    end: new Int32Array(end),
    members,
  };
}

/** The same splits with other rows in the leaves: an honest tree. */
export function refillTree(tree: Tree, x: Predictors, rows: Int32Array): Tree {
  const [members, start, end] = [rows.slice(), tree.start.slice(), tree.end.slice()];
  end[0] = rows.length;
  tree.feature.forEach((feature, node) => {
    if (feature < 0) return;
    const middle = partition(x, { feature, threshold: tree.threshold[node] }, members, start[node], end[node]);
    start.set([start[node], middle], tree.left[node]);
    end.set([middle, end[node]], tree.left[node]);
  });
  return { ...tree, members, start, end };
}

/** The leaf that a row of `x` falls in. An empty branch counts as pruned, so the row takes its sibling. */
export function leafOf(tree: Tree, x: Predictors, row: number): number {
  let node = 0;
  for (let feature = tree.feature[0]; feature >= 0; feature = tree.feature[node]) {
    const side = goesLeft(x.columns[feature][row], tree.threshold[node], x.categorical[feature]) ? 0 : 1;
    const left = tree.left[node];
    node = tree.start[left + side] < tree.end[left + side] ? left + side : left + 1 - side;
  }
  return node;
}

/** One training row, with the chance that `donorWeights` gives it. */
export function drawDonor(forest: Tree[], x: Predictors, row: number, random: Random): number {
  const tree = forest[random.integer(forest.length)];
  const leaf = leafOf(tree, x, row);
  return tree.members[tree.start[leaf] + random.integer(tree.end[leaf] - tree.start[leaf])];
}

/** Each training row's weight: the mean over trees of 1 / (size of the leaf it shares with `row`). */
export function donorWeights(forest: Tree[], x: Predictors, row: number): Map<number, number> {
  const weights = new Map<number, number>();
  for (const tree of forest) {
    const leaf = leafOf(tree, x, row);
    const weight = 1 / (forest.length * (tree.end[leaf] - tree.start[leaf]));
    for (let i = tree.start[leaf]; i < tree.end[leaf]; i++) {
      weights.set(tree.members[i], (weights.get(tree.members[i]) ?? 0) + weight);
    }
  }
  return weights;
}

/** The mean of `y` under the donor weights. */
export function forestMean(forest: Tree[], x: Predictors, row: number, y: Float64Array): number {
  let total = 0;
  for (const tree of forest) {
    const leaf = leafOf(tree, x, row);
    let sum = 0;
    for (let i = tree.start[leaf]; i < tree.end[leaf]; i++) sum += y[tree.members[i]];
    total += sum / (tree.end[leaf] - tree.start[leaf]);
  }
  return total / forest.length;
}
