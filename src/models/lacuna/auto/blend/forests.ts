/** A column's forests. Each tree leaves out one fold, so the rest of the forest need not be grown again to be tested. */
import { growQuantileForest, type QuantileForest, weighLevels } from "../../../../numeric/forest/quantile-forest.ts";
import { createRandom, type Random } from "../../../../numeric/random.ts";
import { mean, range } from "../../../../numeric/summary.ts";
import type { DataKind } from "../../../../table/dataset.ts";
import type { Chore } from "../../../chore.ts";
import { blankShapes, LEVELS, shapeAt } from "../../copula/quantiles.ts";
import type { Examples, Gaps, Shapes } from "../../copula/types.ts";
import { type Candidate, leastLeafOf } from "./candidates.ts";

export interface Planting {
  /** Of one column. The first `held` are tested on. */
  examples: Examples;
  held: number;
  candidate: Candidate;
  kind: DataKind;
  categories: number;
  trees: number;
  folds: number;
  seed: number;
}

/** No category that the anchor allows is ruled out. */
const ANCHOR_SHARE = 0.02;

function centreOf({ learner }: Candidate, gaps: Gaps, row: number): number {
  if (learner === "donors") return 0;
  return gaps.mean[row] + (learner === "guess" ? gaps.spread[row] * gaps.inputs[row * gaps.size] : 0);
}

function unitOf({ learner }: Candidate, gaps: Gaps, row: number): number {
  return learner === "donors" ? 1 : gaps.spread[row];
}

/** Only the donors can give a category. `votes` picks the trees that answer. */
export function forestShapes(
  forest: QuantileForest,
  candidate: Candidate,
  gaps: Gaps,
  rows: number[],
  categories: number,
  votes?: (tree: number) => boolean,
): Shapes {
  const shapes = blankShapes(rows.length, gaps.categories);
  const { values, stride } = shapes;
  const { levels } = forest;
  const take = (at: number, weights: Float32Array, total: number): void => {
    const row = rows[at];
    if (categories > 0) {
      for (let category = 0; category < categories; category++)
        values[at * stride + category] = ANCHOR_SHARE * gaps.chances[2 * row * gaps.categories + category];
      for (let level = 0; level < levels.length; level++)
        values[at * stride + levels[level]] += ((1 - ANCHOR_SHARE) * weights[level]) / total;
      return;
    }
    const [centre, unit] = [centreOf(candidate, gaps, row), unitOf(candidate, gaps, row)];
    for (let quantile = 0, level = 0, sum = weights[0]; quantile < LEVELS.length; quantile++) {
      for (const wanted = LEVELS[quantile] * total; sum < wanted && level + 1 < levels.length; )
        sum += weights[++level];
      values[at * stride + quantile] = centre + unit * levels[level];
    }
  };
  weighLevels(forest, { inputs: gaps.inputs, size: gaps.size, rows }, take, votes);
  return shapes;
}

/** What cuts separate. A residual goes with its size, to part calm from wild spells; each tree scatters the categories anew. */
function responsesOf(y: Float64Array, { candidate, categories }: Planting, random: Random): () => Float32Array {
  const responses = new Float32Array(2 * y.length);
  if (categories > 0)
    return () => {
      const codes = range(2 * categories).map(() => random.normal());
      return responses.map((_, at) => codes[2 * y[at >> 1] + (at & 1)]);
    };
  const typical = mean(y.map(Math.abs)) || 1;
  y.forEach((value, row) => {
    responses[2 * row] = candidate.learner === "donors" ? value : Math.asinh(value / typical);
    responses[2 * row + 1] = candidate.learner === "donors" ? 0 : 1.5 * Math.abs(responses[2 * row]);
  });
  return () => responses;
}

function* plant(planting: Planting): Generator<number, { forest: QuantileForest; tested: Shapes }> {
  const { examples, held, candidate, kind, categories, trees, folds } = planting;
  const random = createRandom(planting.seed);
  const y = examples.value.map(
    (value, row) => (value - centreOf(candidate, examples, row)) / unitOf(candidate, examples, row),
  );
  const plan = {
    trees,
    leastLeaf: leastLeafOf(candidate, kind),
    rounds: 1,
    teaches: (tree: number, row: number) => examples.fold[row] !== tree % folds,
    responses: responsesOf(y, planting, random),
  };
  const forest = growQuantileForest(
    { inputs: examples.inputs, size: examples.size, rows: range(y.length) },
    y,
    plan,
    random,
  );
  yield 0.9;
  const tested = blankShapes(held, examples.categories);
  for (const fold of range(folds)) {
    const rows = range(held).filter((row) => examples.fold[row] === fold);
    const own = forestShapes(forest, candidate, examples, rows, categories, (tree) => tree % folds === fold);
    for (const [at, row] of rows.entries()) shapeAt(tested, row).set(shapeAt(own, at));
  }
  return { forest, tested };
}

export const planting: Chore<Planting, { forest: QuantileForest; tested: Shapes }> = {
  name: "grow a forest",
  run: plant,
};
