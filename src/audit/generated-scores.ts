/** Scores of synthetic data. An example is a row of a table, or a short window of a series. */
import { growExtraTrees } from "../numeric/forest/extra-trees.ts";
import { numberResponse } from "../numeric/forest/response.ts";
import { forestMean, type Predictors } from "../numeric/forest/tree.ts";
import { type Random, shuffle } from "../numeric/random.ts";
import { mean, range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset, spreadsOf } from "../table/dataset.ts";
import { rowDistance } from "./energy.ts";

export interface Examples {
  count: number;
  /** [count, categorical.length], in standard units of the real data. */
  values: Float64Array;
  categorical: boolean[];
}

const FOREST = { trees: 24, leastLeaf: 3, tries: 8 };
const MOST_EXAMPLES = 800;
const MOST_TARGETS = 6;
export const FEWEST_EXAMPLES = 10;

/** Windows start every `stride` rows. Those with gaps are left out while enough remain; else a gap is the mean. */
export function examplesOf(data: Dataset, real: Dataset, length: number, stride = length): Examples {
  const width = real.features.length;
  const size = length * width;
  const categorical = range(size).map((at) => real.features[at % width].kind === "category");
  const centres = real.features.map((_, feature) => mean(columnOf(real, feature)));
  const spreads = spreadsOf(real);
  const all = data.groups.flatMap(({ start, end }) =>
    range(Math.max(0, Math.floor((end - start - length) / stride) + 1)).map((index) => start + index * stride),
  );
  const whole = all.filter((row) => !data.values.subarray(row * width, row * width + size).some(Number.isNaN));
  const starts = whole.length >= 3 * FEWEST_EXAMPLES ? whole : all;
  const values = Float64Array.from({ length: starts.length * size }, (_, at) => {
    const value = data.values[starts[Math.floor(at / size)] * width + (at % size)];
    return (categorical[at % size] ? value : (value - centres[at % width]) / spreads[at % width]) || 0;
  });
  return { count: starts.length, values, categorical };
}

function stack(parts: [Examples, number[]][]): Predictors {
  const { categorical } = parts[0][0];
  const columns = categorical.map((_, j) =>
    Float64Array.from(
      parts.flatMap(([{ values }, picks]) => picks.map((pick) => values[pick * categorical.length + j])),
    ),
  );
  return { columns, categorical };
}

function pick(examples: Examples, count: number, random: Random): number[] {
  return shuffle(range(examples.count), random).slice(0, count);
}

/** The accuracy of a forest at telling unseen real examples from synthetic ones; 0.5 is chance. */
export function discriminate(
  real: Examples,
  synthetic: Examples,
  random: Random,
): { accuracy: number; tested: number } {
  const each = Math.min(real.count, synthetic.count, MOST_EXAMPLES);
  const x = stack([real, synthetic].map((examples) => [examples, pick(examples, each, random)]));
  const y = Float64Array.from({ length: 2 * each }, (_, row) => Number(row >= each));
  const hits = range(2).flatMap((fold) => {
    const taught = Int32Array.from(y.keys()).filter((row) => (row % each) % 2 === fold);
    const forest = growExtraTrees(x, taught, numberResponse(y), FOREST, random);
    const tested = range(2 * each).filter((row) => (row % each) % 2 !== fold);
    return tested.map((row) => Number(Number(forestMean(forest, x, row, y) > 0.5) === y[row]));
  });
  return { accuracy: mean(hits), tested: hits.length };
}

/**
 * The MAE on unseen real examples of a forest taught on synthetic ones, and on as many real ones. It predicts the
 * last row of a window from those before it, or a table's column from the others.
 */
export function predict(
  real: Examples,
  synthetic: Examples,
  width: number,
  random: Random,
): { synthetic: number; real: number } | null {
  const size = real.categorical.length;
  const targets = thin(
    range(size).filter((j) => j >= size - width && !real.categorical[j]),
    MOST_TARGETS,
  );
  if (targets.length === 0) return null;
  const each = Math.min(real.count >> 1, synthetic.count, MOST_EXAMPLES);
  const all = stack([
    [synthetic, pick(synthetic, each, random)],
    [real, pick(real, 2 * each, random)],
  ]);
  const errorFrom = (first: number): number =>
    mean(
      targets.flatMap((target) => {
        const known = (_: unknown, j: number): boolean => (size > width ? j < size - width : j !== target);
        const x = { columns: all.columns.filter(known), categorical: all.categorical.filter(known) };
        const y = all.columns[target];
        const taught = Int32Array.from(range(each), (row) => first + row);
        const forest = growExtraTrees(x, taught, numberResponse(y), { ...FOREST, trees: 10 }, random);
        return range(each).map((row) => Math.abs(forestMean(forest, x, 2 * each + row, y) - y[2 * each + row]));
      }),
    );
  return { synthetic: errorFrom(0), real: errorFrom(each) };
}

/** From some of the examples to the nearest real one, leaving out those within `apart` places of its own. */
export function nearestDistances(from: Examples, real: Examples, apart: number): number[] {
  const affordable = Math.max(30, Math.min(500, Math.floor(3e7 / real.values.length)));
  return thin(range(from.count), affordable).map((own) => {
    let nearest = Infinity;
    for (let other = 0; other < real.count; other++) {
      if (Math.abs(other - own) < apart) continue;
      nearest = Math.min(nearest, rowDistance(from.values, own, real.values, other, real.categorical));
    }
    return nearest;
  });
}
