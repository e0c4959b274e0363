/** A forest's weighted donors as a distribution that can be read at any level. */
import { orderOf } from "../../../../numeric/forest/best-split.ts";
import { leafOf, type Predictors, type Tree } from "../../../../numeric/forest/tree.ts";

/** Gives, for a row of `x`, the quantile function of `y`. Each is valid until the next is asked for. */
export function leafQuantiles(
  forest: Tree[],
  y: Float64Array,
): (x: Predictors, row: number) => (level: number) => number {
  const order = orderOf(y);
  const rankOf = new Int32Array(y.length);
  order.forEach((row, rank) => {
    rankOf[row] = rank;
  });
  const [weights, cumulative, ranks] = [
    new Float64Array(y.length),
    new Float64Array(y.length),
    new Int32Array(y.length),
  ];
  return (x, row) => {
    let count = 0;
    for (const tree of forest) {
      const leaf = leafOf(tree, x, row);
      const weight = 1 / (tree.end[leaf] - tree.start[leaf]);
      // A huge leaf is nearly pure, so evenly spread members stand for it.
      const stride = Math.ceil((tree.end[leaf] - tree.start[leaf]) / 48);
      for (let i = tree.start[leaf]; i < tree.end[leaf]; i += stride) {
        const rank = rankOf[tree.members[i]];
        if (weights[rank] === 0) ranks[count++] = rank;
        weights[rank] += weight * stride;
      }
    }
    ranks.subarray(0, count).sort();
    for (let i = 0, sum = 0; i < count; i++) {
      sum += weights[ranks[i]];
      cumulative[i] = sum;
      weights[ranks[i]] = 0;
    }
    return (level) => {
      let low = 0;
      for (let high = count - 1; low < high; ) {
        const middle = (low + high) >>> 1;
        if (cumulative[middle] < level * cumulative[count - 1]) low = middle + 1;
        else high = middle;
      }
      return y[order[ranks[low]]];
    };
  };
}
