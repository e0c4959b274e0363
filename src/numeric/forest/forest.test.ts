import { describe, expect, it } from "vitest";
import { createRandom } from "../random.ts";
import { range } from "../summary.ts";
import { bestSplitter, orderOf } from "./best-split.ts";
import { growExtraTrees } from "./extra-trees.ts";
import { growCart } from "./forests.ts";
import { categoryResponse, fourierResponse, numberResponse, splitScore, sumResponse } from "./response.ts";
import { donorWeights, drawDonor, forestMean, growTree, refillTree } from "./tree.ts";

const line = (rows) => ({ columns: [Float64Array.from(range(rows))], categorical: [false] });
const rowsTo = (rows) => Int32Array.from(range(rows));
const stump = (x, rows, threshold) =>
  growTree(x, Int32Array.from(rows), (_, start, end) =>
    end - start === rows.length ? { feature: 0, threshold } : null,
  );

describe("forests", () => {
  it("splits on spread with the MMD score, where the variance score cannot (worked by hand)", () => {
    const [x, rows] = [line(8), rowsTo(8)];
    const y = numberResponse(Float64Array.of(0, 0, 0, 0, -1, 1, 1, -1));
    const mmd = fourierResponse(y, 2, () => [1, 2]);
    const rules = { leastNode: 2, leastChild: () => 1, leastScore: 0, candidates: () => [0] };
    expect(bestSplitter(x, [rows], rows, mmd, rules)(rows, 0, 8)?.threshold).toBe(3.5);
    expect(bestSplitter(x, [rows], rows, y, rules)(rows, 0, 8)?.threshold).toBe(6.5);
    const [left, total] = [new Float64Array(4), new Float64Array(4)];
    sumResponse(mmd, rows, 0, 8, total);
    [0.3167, 0.7389, 1.3301, 2.2168, 1.7394, 0.7389, 1.1938].forEach((expected, cut) => {
      sumResponse(mmd, rows, 0, cut + 1, left);
      expect(splitScore(left, cut + 1, total, 8)).toBeCloseTo(expected, 4);
    });
  });

  it("weighs donors by their leaves, and draws them so", () => {
    const x = line(7);
    const forest = [stump(x, [1, 2, 3, 4, 5], 2.5), stump(x, [1, 2, 3, 4, 5], 1.5)];
    expect(Object.fromEntries(donorWeights(forest, x, 2))).toEqual({ 1: 0.25, 2: 0.375, 3: 0.125, 4: 0.125, 5: 0.125 });
    const random = createRandom(1);
    expect(range(4000).filter(() => drawDonor(forest, x, 2, random) === 2).length / 4000).toBeCloseTo(0.375, 1);
    expect(forestMean(forest, x, 2, x.columns[0])).toBe(2.5);
  });

  it("prunes a leaf that honesty left empty", () => {
    const x = line(7);
    const honest = refillTree(stump(x, [0, 1, 4], 2.5), x, Int32Array.of(5, 6));
    expect([...donorWeights([honest], x, 0).keys()].sort()).toEqual([5, 6]);
  });

  it("singles out a middle category in one split", () => {
    const column = Float64Array.from(range(60), (row) => row % 3);
    const x = { columns: [column], categorical: [true] };
    const y = column.map((category) => Number(category === 1));
    const tree = growCart(x, [orderOf(column)], rowsTo(60), categoryResponse(y, 2), 5);
    expect([...tree.feature]).toEqual([0, -1, -1]);
    const size = { trees: 5, leastLeaf: 1, tries: 4 };
    expect(forestMean(growExtraTrees(x, rowsTo(60), numberResponse(y), size, createRandom(1)), x, 1, y)).toBe(1);
  });
});
