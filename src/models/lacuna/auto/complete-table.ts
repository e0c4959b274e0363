/** Chained equations with extremely randomised trees, which follow any dependence between the gaps of one row. */

import { growExtraTrees } from "../../../numeric/forest/extra-trees.ts";
import { columnResponse } from "../../../numeric/forest/response.ts";
import { drawDonor } from "../../../numeric/forest/tree.ts";
import { createRandom, type Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { Chain } from "../../tables/mice/chain.ts";
import type { Imputer } from "../../tables/mice/imputers.ts";

const PRIOR_ROWS = 3;
export const SWEEPS = 8;

/** The target's mean in each category, so that one cut can part many categories. Rare ones are held near 0. */
function categoryMeans(column: Float64Array, target: Float64Array, rows: Int32Array): number[] {
  const [sums, counts]: number[][] = [[], []];
  for (const row of rows) {
    sums[column[row]] = (sums[column[row]] ?? 0) + target[row];
    counts[column[row]] = (counts[column[row]] ?? PRIOR_ROWS) + 1;
  }
  return sums.map((sum, category) => sum / counts[category]);
}

export function extraTreesImputer(trees: number, leastLeaf: number, seed: number): Imputer {
  const growing = createRandom(seed);
  return ({ x, rows, targets: [{ values, categories }] }) => {
    const y = columnResponse(values, categories);
    const size = { trees, leastLeaf, tries: clamp(x.columns.length, 3, 24) };
    const coded = x.columns
      .filter((_, index) => categories === 0 && x.categorical[index])
      .map((column) => {
        const means = categoryMeans(column, values, rows);
        return { column, means, codes: column.map((category) => means[category] ?? 0) };
      });
    const inputs = {
      columns: [...x.columns, ...coded.map(({ codes }) => codes)],
      categorical: [...x.categorical, ...coded.map(() => false)],
    };
    const forest = growExtraTrees(inputs, rows, y, size, growing);
    return {
      impute: (row, random) => {
        for (const { column, means, codes } of coded) codes[row] = means[column[row]] ?? 0;
        const donor = drawDonor(forest, inputs, row, random);
        return { donor, values: [values[donor]] };
      },
    };
  };
}

/** One completion, by a chain of small forests. Yields the share done. */
export function* completeTable(table: Dataset, random: Random): Generator<number, Float64Array> {
  const chain = new Chain(table, {
    imputer: extraTreesImputer(2, 1, random.integer(2 ** 32)),
    sweeps: SWEEPS,
    block: 1,
  });
  yield* chain.run(random);
  return chain.values();
}
