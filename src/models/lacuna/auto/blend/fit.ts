/**
 * Every candidate learns from the same rehearsals, and is tested on the folds that it left out. So nothing is fitted twice.
 */
import { MOST_EXAMPLES, type QuantileForest } from "../../../../numeric/forest/quantile-forest.ts";
import { shuffle } from "../../../../numeric/random.ts";
import { clamp, mean, range } from "../../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../../table/dataset.ts";
import { mapEvents } from "../../../apply.ts";
import { stage, within, withNews } from "../../../common/progress.ts";
import type { FitEvent } from "../../../contract.ts";
import { unwarpShapes } from "../../copula/decoder.ts";
import { anchoring, type Course, type Rehearsed, rehearseAll, trainAll, withDoubt } from "../../copula/fit.ts";
import { categorySizes } from "../../copula/layout.ts";
import { Network } from "../../copula/network.ts";
import { anchorShapes, blankShapes, shapeAt } from "../../copula/quantiles.ts";
import { takeExamples } from "../../copula/reading.ts";
import type { CopulaState, Examples, Shapes } from "../../copula/types.ts";
import { latticeOf } from "../lattice.ts";
import type { AutoChoice, AutoSettings, BlendedState } from "../types.ts";
import { CANDIDATES, isForest } from "./candidates.ts";
import { type Planting, planting } from "./forests.ts";
import { factorsOf, pilesOf } from "./settle.ts";
import type { Blend } from "./types.ts";
import { blendWeights, lossesOf, type Test } from "./weights.ts";

/** A column's examples. The first `held` are of distinct cells, and the candidates are tested on those. */
interface Lot {
  rows: number[];
  held: number;
}

type Grown = { forest: QuantileForest; tested: Shapes } | null;

const FEWEST_EXAMPLES = 12;
const MOST_HELD = { column: 1500, file: 12_000 };
/** Examples in all the trees of one kind of forest. */
const FOREST_BUDGET = 1.6e6;

/** One scale alone: its networks if it has any, and else its Gaussian. */
function soleBlend(state: CopulaState, data: Dataset): BlendedState {
  const weights = CANDIDATES.map(({ scale, learner }) =>
    Number(scale === 0 && learner === (state.decoder ? "network" : "anchor")),
  );
  const column = { weights, forests: weights.map(() => null), factor: 1, piles: [] };
  const columns = data.features.map(({ name }) => ({ name, cells: 0, weights, scores: weights.map(() => null) }));
  return {
    blend: { scales: [state, null], leader: 0, columns: data.features.map(() => column) },
    choice: { basis: "none", candidates: CANDIDATES.map(({ title }) => title), columns, factors: null },
  };
}

function lotsOf(examples: Examples, { data, random }: Course): (Lot | null)[] {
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
async function* growAll(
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

function* testAll(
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

function choose(
  states: CopulaState[],
  tests: (Test | null)[],
  grown: Grown[][],
  course: Course,
  calibrate: boolean,
): BlendedState {
  const { data, random } = course;
  const unscaled = blendWeights(tests, CANDIDATES.length).map((weights, feature) => {
    const test = tests[feature];
    return { weights, factor: 1, piles: test ? pilesOf(test, weights) : [] };
  });
  // The Gaussian's draws carry the doubt of its fit, which a test of a fold's anchor would count a second time.
  const factors = calibrate
    ? factorsOf(tests, unscaled, random.fork("ties")).map(
        (factor, at) => 1 + (factor - 1) * (1 - unscaled[at].weights[0] / 2),
      )
    : null;
  const columns = unscaled.map((column, feature) => {
    const isUsed = (at: number): boolean =>
      column.weights[at] > 0 || (column.piles.length > 0 && CANDIDATES[at].learner === "donors");
    return {
      ...column,
      factor: factors?.[feature] ?? 1,
      forests: grown[feature].map((own, at) => (own && isUsed(at) ? own.forest : null)),
    };
  });
  const weightOn = (scale: number): number =>
    columns.reduce(
      (sum, { weights }, feature) =>
        sum +
        (tests[feature]
          ? weights.reduce((own, weight, at) => own + (CANDIDATES[at].scale === scale ? weight : 0), 0)
          : 0),
      0,
    );
  const blend: Blend = {
    scales: [states[0], weightOn(1) > 0 ? states[1] : null],
    leader: Number(weightOn(1) > weightOn(0)),
    columns,
  };
  const choice: AutoChoice = {
    basis: tests.some((test) => test) ? "crps" : "none",
    candidates: CANDIDATES.map(({ title }) => title),
    columns: tests.map((test, feature) => ({
      name: data.features[feature].name,
      cells: test?.truth.length ?? 0,
      weights: columns[feature].weights,
      scores: CANDIDATES.map((_, at) => (test?.shapes[at] ? mean(lossesOf(test, test.shapes[at])) : null)),
    })),
    factors,
  };
  return { blend, choice };
}

export async function* fitBlend(
  course: Course,
  { effort, calibrate, mixture }: AutoSettings,
): AsyncGenerator<FitEvent<BlendedState>, BlendedState> {
  const { data, task, random, crew } = course;
  const scales = (mixture ? [false, true] : [false]).map((warping) => ({ data, task, warping }));
  const news: FitEvent<BlendedState>[] = [];
  const anchors = crew(anchoring, scales, (state, scale) => {
    if (scale === 0) news.push({ type: "snapshot", state: soleBlend(state, data) });
  });
  const untrained = yield* withNews(news, stage("Fitting the Gaussian", 0, 0.1, anchors));
  let fitted = soleBlend(untrained[0], data);
  const rehearsed = mixture
    ? yield* stage("Rehearsing on known cells", 0.1, 0.35, rehearseAll(untrained, course))
    : null;
  if (rehearsed) {
    const states = yield* mapEvents(trainAll(rehearsed, course, [0.35, 0.78]), (event) =>
      event.type === "snapshot" ? { ...event, state: soleBlend(event.state, data) } : event,
    );
    const trained = rehearsed.map(({ examples }, at) => ({ examples, state: states[at] }));
    const lots = lotsOf(trained[0].examples, course);
    const grown = yield* stage("Growing the forests", 0.78, 0.9, growAll(trained, lots, course, effort));
    const tests = yield* stage("Testing the candidates", 0.9, 0.95, within(0, 1, testAll(data, trained, lots, grown)));
    fitted = choose(states, tests, grown, course, calibrate);
  }
  const { scales: kept, leader } = fitted.blend;
  const doubting = withDoubt(kept[leader] as CopulaState, data, random.fork("refits"));
  const doubted = yield* stage("Measuring the doubt of the fit", 0.95, 1, doubting);
  return { ...fitted, blend: { ...fitted.blend, scales: kept.with(leader, doubted) } };
}
