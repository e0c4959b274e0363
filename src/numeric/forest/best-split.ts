/** The exhaustive split search of CART and of distributional forests, on rows that are sorted once. */
import { type Response, splitScore, sumResponse } from "./response.ts";
import { goesLeft, type Predictors, type Split, type Splitter } from "./tree.ts";

export interface SplitRules {
  /** Smaller nodes are leaves. */
  leastNode: number;
  /** The fewest rows a child may have, given its parent's. */
  leastChild(count: number): number;
  /** A split must score more than this. */
  leastScore: number;
  /** The predictors to try at the next node. */
  candidates(): number[];
}

/** The rows in ascending order of their values. */
export function orderOf(column: Float64Array): Int32Array {
  return Int32Array.from(column.keys()).sort((a, b) => column[a] - column[b]);
}

/** A splitter for one tree on `rows`, which are distinct. `orders` holds `orderOf` each predictor. */
export function bestSplitter(
  x: Predictors,
  orders: Int32Array[],
  rows: Int32Array,
  y: Response,
  rules: SplitRules,
): Splitter {
  const marks = new Uint8Array(orders[0]?.length ?? 0);
  for (const row of rows) marks[row] = 1;
  const lists = orders.map((order) => {
    const list = new Int32Array(rows.length + 1);
    for (let i = 0, next = 0; i < order.length; i++) {
      list[next] = order[i];
      next += marks[order[i]];
    }
    return list;
  });
  const spare = new Int32Array(rows.length + 1);
  const { width, values } = y;
  const [left, total] = [new Float64Array(width), new Float64Array(width)];

  /** Keeps every predictor's list sorted within each child. */
  function divide({ feature, threshold }: Split, members: Int32Array, start: number, end: number): void {
    const [column, categorical] = [x.columns[feature], x.categorical[feature]];
    for (let i = start; i < end; i++) marks[members[i]] = Number(goesLeft(column[members[i]], threshold, categorical));
    for (const list of lists) {
      let kept = start;
      let moved = 0;
      for (let i = start; i < end; i++) {
        const row = list[i];
        list[kept] = row;
        spare[moved] = row;
        kept += marks[row];
        moved += 1 - marks[row];
      }
      for (let i = 0; i < moved; i++) list[kept + i] = spare[i];
    }
  }

  return (members, start, end) => {
    const count = end - start;
    if (count < rules.leastNode) return null;
    y.refresh?.(members, start, end);
    sumResponse(y, members, start, end, total);
    const least = rules.leastChild(count);
    let bestScore = rules.leastScore;
    let best: Split | null = null;
    for (const feature of rules.candidates()) {
      const list = lists[feature];
      const column = x.columns[feature];
      const categorical = x.categorical[feature];
      let from = start;
      for (let k = 0; k < width; k++) left[k] = 0;
      for (let i = start; i < end; i++) {
        const row = list[i];
        for (let k = 0; k < width; k++) left[k] += values[row * width + k];
        if (i + 1 < end && column[row] === column[list[i + 1]]) continue;
        const size = i + 1 - from;
        const score = size >= least && count - size >= least ? splitScore(left, size, total, count) : 0;
        if (score > bestScore) {
          bestScore = score;
          const next = column[list[i + 1]];
          const middle = (column[row] + next) / 2;
          best = { feature, threshold: categorical || middle >= next ? column[row] : middle };
        }
        if (categorical) {
          left.fill(0);
          from = i + 1;
        }
      }
    }
    if (best) divide(best, members, start, end);
    return best;
  };
}
