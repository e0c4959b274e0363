/** The part of the training data that forests learn from, and the size of forest it can afford. */

import { clamp, range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { sampleRows } from "../../../table/sample.ts";

const MOST_CELLS = 150_000;
const MOST_RELATED = 32;

export function teacherOf(data: Dataset, effort: number): Dataset {
  return sampleRows(data, MOST_CELLS * effort);
}

/** Trees per column such that all columns' forests together hold about `budget` examples. */
export function affordableTrees(examples: number, budget: number): number {
  return clamp(Math.round(budget / examples), 8, 100);
}

/** For each column, the others that may predict it: the most correlated first, and in a wide file only those. */
export function relatedColumns(data: Dataset): number[][] {
  const all = range(data.features.length);
  const rows = thin(range(data.rows), 400);
  return all.map((feature) => {
    const others = all.filter((other) => other !== feature);
    const affinity = all.map((other) =>
      data.features[other].kind === "category"
        ? rows.length
        : Math.abs(
            rows.reduce(
              (sum, row) =>
                sum + (data.values[row * all.length + feature] * data.values[row * all.length + other] || 0),
              0,
            ),
          ),
    );
    return others.sort((a, b) => affinity[b] - affinity[a]).slice(0, MOST_RELATED);
  });
}
