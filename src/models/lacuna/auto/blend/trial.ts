/** Grows each column's forests, and gives every candidate's shapes for examples that it never learned from. */
import { MOST_EXAMPLES, type QuantileForest } from "../../../../numeric/forest/quantile-forest.ts";
import { shuffle } from "../../../../numeric/random.ts";
import { clamp, range } from "../../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../../table/dataset.ts";
import { unwarpShapes } from "../../copula/decoder.ts";
import type { Course, Rehearsed } from "../../copula/fit.ts";
import { categorySizes } from "../../copula/layout.ts";
import { Network } from "../../copula/network.ts";
import { anchorShapes, blankShapes, shapeAt } from "../../copula/quantiles.ts";
import { takeExamples } from "../../copula/reading.ts";
import type { Examples, Shapes } from "../../copula/types.ts";
import { latticeOf } from "../lattice.ts";
import { CANDIDATES, isForest } from "./candidates.ts";
import { type Planting, planting } from "./forests.ts";
import type { Test } from "./weights.ts";

/** A column's examples. The first `held` are of distinct cells, and the candidates are tested on those. */
export interface Lot {
  rows: number[];
  held: number;
}

export type Grown = { forest: QuantileForest; tested: Shapes } | null;

const FEWEST_EXAMPLES = 12;
const MOST_HELD = { column: 1500, file: 12_000 };
/** Examples in all the trees of one kind of forest. */
const FOREST_BUDGET = 1.6e6;

export function lotsOf(examples: Examples, { data, random }: Course): (Lot | null)[] {
  const lists = data.features.map((): number[] => []);
  for (const row of shuffle(range(examples.value.length), random.fork("lots"))) lists[examples.feature[row]].push(row);
  const most = clamp(
    Math.round(MOST_HELD.file / lists.filter((rows) => rows.length > 0).length),
    100,
    MOST_HELD.column,
  );
  return lists.map((rows) => {
    const cells = new Set<number>();
    const held = new Set(
      rows.filter((row) => cells.size < most && !cells.has(examples.cell[row]) && cells.add(examples.cell[row])),
    );
    const all = [...held, ...rows.filter((row) => !held.has(row))].slice(0, MOST_EXAMPLES);
    return held.size < FEWEST_EXAMPLES ? null : { rows: all, held: held.size };
  });
}

/** [columns][candidates]. Yields the share done. */
export async function* growAll(
  rehearsed: Rehearsed[],
  lots: (Lot | null)[],
  course: Course,
  effort: number,
): AsyncGenerator<number, Grown[][]> {
  const { data, settings, random, crew } = course;
  const { folds } = settings;
  const sizes = categorySizes(rehearsed[0].state.layout);
  const trees =
    folds * clamp(Math.round((effort * FOREST_BUDGET) / rehearsed[0].examples.value.length / (folds - 1)), 2, 30);
  const plantings = lots.map((lot, feature) => {
    const own = lot && rehearsed.map(({ examples }) => takeExamples(examples, lot.rows));
    return CANDIDATES.map((candidate): Planting | null => {
      if (!own || !isForest(candidate) || (sizes[feature] > 0 && candidate.learner !== "donors")) return null;
      const seed = random.fork(`${feature} ${candidate.title}`).integer(2 ** 32);
      return {
        examples: own[candidate.scale],
        held: lot.held,
        candidate,
        kind: data.kind,
        categories: sizes[feature],
        trees,
        folds,
        seed,
      };
    });
  });
  const grown = yield* crew(
    planting,
    plantings.flat().filter((own) => own !== null),
  );
  let next = 0;
  return plantings.map((own) => own.map((each) => each && grown[next++]));
}

/** Each example's shape from the network that left its fold out. */
function blindShapes(networks: Network[], examples: Examples, rows: number[]): Shapes {
  const shapes = blankShapes(rows.length, examples.categories);
  networks.forEach((network, fold) => {
    const places = range(rows.length).filter((at) => examples.fold[rows[at]] === fold);
    const own = network.addShapes(
      examples,
      places.map((at) => rows[at]),
    );
    for (const [at, place] of places.entries()) shapeAt(shapes, place).set(shapeAt(own, at));
  });
  return shapes;
}

export function* testAll(
  data: Dataset,
  rehearsed: Rehearsed[],
  lots: (Lot | null)[],
  grown: Grown[][],
): Generator<number, (Test | null)[]> {
  const sizes = categorySizes(rehearsed[0].state.layout);
  const networks = rehearsed.map(
    ({ state: { decoder, layout } }) =>
      decoder?.folds.map(({ weights }) => new Network(decoder.sizes, weights, layout)) ?? [],
  );
  const tests: (Test | null)[] = [];
  for (const [feature, lot] of lots.entries()) {
    const rows = lot?.rows.slice(0, lot.held) ?? [];
    const shapes = CANDIDATES.map(({ scale, learner }, at) => {
      const { state, examples } = rehearsed[scale];
      let own = grown[feature][at]?.tested;
      if (learner === "anchor") own = anchorShapes(examples, rows, sizes);
      if (learner === "network") own = blindShapes(networks[scale], examples, rows);
      return own ? unwarpShapes(own, state, () => feature) : null;
    });
    tests.push(
      lot && {
        step: latticeOf(data, feature).step,
        gappy: columnOf(data, feature).some(Number.isNaN),
        truth: Float64Array.from(rows, (row) => rehearsed[0].examples.value[row]),
        categories: sizes[feature],
        shapes,
      },
    );
    yield tests.length / lots.length;
  }
  return tests;
}
