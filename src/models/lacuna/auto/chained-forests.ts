/** Chained equations with extremely randomised trees, which follow any dependence between the gaps of one row. */

import { growExtraTrees } from "../../../numeric/forest/extra-trees.ts";
import { drawResampledDonor, halfOf } from "../../../numeric/forest/resampled-donor.ts";
import { columnResponse } from "../../../numeric/forest/response.ts";
import { drawDonor } from "../../../numeric/forest/tree.ts";
import { createRandom, type Random } from "../../../numeric/random.ts";
import { clamp } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import { Chain, type Teachers } from "../../tables/mice/chain.ts";
import type { Imputer } from "../../tables/mice/imputers.ts";
import { blankDraws, type Family, writeDraw } from "./family.ts";
import { affordableTrees, teacherOf } from "./teacher.ts";

export interface ChainedState extends Teachers {
  seed: number;
  trees: number;
  /** Whether each draw takes its donors from a bootstrap of the rows. */
  resampled?: boolean;
}

const PRIOR_ROWS = 3;
const SWEEPS = { fitting: 8, drawing: 8 };

/** The target's mean in each category, so that one cut can part many categories. Rare ones are held near 0. */
function categoryMeans(column: Float64Array, target: Float64Array, rows: Int32Array): number[] {
  const [sums, counts]: number[][] = [[], []];
  for (const row of rows) {
    sums[column[row]] = (sums[column[row]] ?? 0) + target[row];
    counts[column[row]] = (counts[column[row]] ?? PRIOR_ROWS) + 1;
  }
  return sums.map((sum, category) => sum / counts[category]);
}

/** `half` is read at each gap, so that one set of forests serves a new bootstrap for each draw. */
function extraTreesImputer(trees: number, leastLeaf: number, seed: number, half?: Uint8Array): Imputer {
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
        const donor = half
          ? drawResampledDonor(forest, inputs, row, half, random)
          : drawDonor(forest, inputs, row, random);
        return { donor, values: [values[donor]] };
      },
    };
  };
}

function chainOf(data: Dataset, imputer: Imputer, sweeps: number, teachers?: Teachers): Chain {
  return new Chain(data, { imputer, sweeps, block: 1 }, teachers);
}

/** One completion, by a chain of small forests. Yields the share done. */
export function* completeTable(table: Dataset, random: Random, leastLeaf = 1): Generator<number, Float64Array> {
  const chain = chainOf(table, extraTreesImputer(2, leastLeaf, random.integer(2 ** 32)), SWEEPS.fitting);
  yield* chain.run(random);
  return chain.values();
}

function familyOf(id: string, title: string, leastLeaf: number, budget: number): Family<ChainedState> {
  return {
    id,
    candidates: [title],
    async *fit({ data, effort, proper }, random): AsyncGenerator<number, ChainedState> {
      const teacher = teacherOf(data, effort);
      const completed = yield* completeTable(teacher, random, leastLeaf);
      const trees = affordableTrees(teacher.values.length, effort * budget);
      return { values: teacher.values, completed, seed: random.integer(2 ** 32), trees, resampled: proper };
    },
    async *draw(state, request, random): AsyncGenerator<number, Draws[]> {
      const half = state.resampled ? new Uint8Array(state.values.length / request.data.features.length) : undefined;
      const chain = chainOf(
        request.data,
        extraTreesImputer(state.trees, leastLeaf, state.seed, half),
        SWEEPS.drawing,
        state,
      );
      const draws = blankDraws(request);
      for (let draw = 0; draw < draws.count; draw++) {
        half?.set(halfOf(half.length, random));
        for (const done of chain.run(random)) yield (draw + done) / draws.count;
        writeDraw(draws, draw, chain.values());
      }
      return [draws];
    },
  };
}

/** A leaf of one row follows a sharp dependence. Where a column is mostly noise it copies that noise, and wide leaves do better. */
export const chainedForests = [
  familyOf("chained", "Chained forests", 1, 2e6),
  familyOf("wide-chained", "Chained forests (wide leaves)", 5, 1e6),
];
