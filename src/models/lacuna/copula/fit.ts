/** The steps of a fit: the anchor is solved, each fold is rehearsed, and each fold's network is trained. `auto` takes them too. */
import { createRandom, type Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Chore, Crew } from "../../chore.ts";
import { alone } from "../../common/chores.ts";
import { stage, within, withNews } from "../../common/progress.ts";
import type { FitContext, FitEvent, Goal, Task } from "../../contract.ts";
import { indicatorsOf, withIndicators } from "../common/indicators.ts";
import { teacherOf } from "../common/teacher.ts";
import { fitWarps, warped } from "../common/warp.ts";
import { fitAnchor } from "../gaussian/anchor.ts";
import { withRefits } from "../gaussian/refits.ts";
import { rehearsing } from "./examples.ts";
import { layoutOf, openAnchor } from "./layout.ts";
import { sizesOf } from "./network.ts";
import { joinExamples } from "./reading.ts";
import { referenceOf } from "./reference.ts";
import { type Trained, training } from "./train.ts";
import type { CopulaSettings, CopulaState, Examples, Reference } from "./types.ts";

/** Copulas on several scales, which learn side by side from the same hidden cells. */
export interface Course extends Goal {
  data: Dataset;
  settings: CopulaSettings;
  random: Random;
  crew: Crew;
}

export interface Rehearsed {
  state: CopulaState;
  examples: Examples;
}

/** For a column to be decoded, and for a fold to be tested. */
const FEWEST_EXAMPLES = 5;
/** A long series is rehearsed on this many times the cells that a table is. */
const SERIES_SHARE = 2.5;
/** Two scales that smooth differently gain more from being averaged. */
const KERNELS = { sharp: { reach: 1.2, noise: 0.02 }, smooth: { reach: 0.9, noise: 0.25 } };
const SHORT = { cells: 84, fewestRows: 4, fromRows: 1500, fromColumns: { first: 20, second: 4 } };

/**
 * A gap costs the square of the gaps in its window, in every rehearsal, and the network sees further than a short window
 * does. So a wide file has a short one, and so has the second of two scales. 0 leaves it to the Gaussian.
 */
function windowFor({ features, rows }: Dataset, warping: boolean): number {
  const isShort =
    rows >= SHORT.fromRows && features.length >= (warping ? SHORT.fromColumns.second : SHORT.fromColumns.first);
  return isShort ? Math.max(Math.round(SHORT.cells / features.length), SHORT.fewestRows) : 0;
}

export const anchoring: Chore<{ data: Dataset; task: Task; warping: boolean }, CopulaState> = {
  name: "fit an anchor",
  async *run({ data, task, warping }): AsyncGenerator<number, CopulaState> {
    const warps = warping ? fitWarps(data) : [];
    const scores = warped(data, warps);
    const indicators = indicatorsOf(scores);
    const gaussian = yield* fitAnchor(
      withIndicators(scores, indicators),
      windowFor(data, warping && task === "impute"),
    );
    return {
      warps,
      gaussian,
      indicators,
      layout: layoutOf(teacherOf(scores, 1), task),
      reference: null,
      decoder: null,
    };
  },
};

const referencing: Chore<{ data: Dataset; state: CopulaState; seed: number }, Reference> = {
  name: "compare rows",
  async *run({ data, state, seed }): AsyncGenerator<number, Reference> {
    const scores = warped(data, state.warps);
    const answer = yield* within(0, 0.2, openAnchor(state).answer(scores));
    const rows = yield* within(
      0.2,
      1,
      referenceOf(scores, answer, state.layout, createRandom(seed).fork(state.warps.length)),
    );
    return { ...rows, kernel: state.warps.length > 0 ? KERNELS.smooth : KERNELS.sharp };
  },
};

export const COPULA_CHORES = [anchoring, referencing, rehearsing, training] as Chore[];

/** With other fits that the data could have given, so that draws carry the doubt of the fit. Yields the share done. */
export function* withDoubt(state: CopulaState, data: Dataset, random: Random): Generator<number, CopulaState> {
  const seen = withIndicators(warped(data, state.warps), state.indicators);
  return { ...state, gaussian: yield* withRefits(state.gaussian, seen, random) };
}

/** Null if there are too few values to learn from. Yields the share done. */
export async function* rehearseAll(states: CopulaState[], course: Course): AsyncGenerator<number, Rehearsed[] | null> {
  const { task, horizon, settings, random, crew } = course;
  const { folds } = settings;
  if (course.data.rows < 2 * folds) return null;
  const data =
    task === "forecast" ? course.data : teacherOf(course.data, course.data.kind === "series" ? SERIES_SHARE : 1);
  const seed = random.fork("rehearsals").integer(2 ** 32);
  const compares = task === "impute" && data.kind === "table";
  const references = compares
    ? yield* within(
        0,
        0.2,
        crew(
          referencing,
          states.map((state) => ({ data, state, seed })),
        ),
      )
    : [];
  const ready = states.map((state, at) => ({ ...state, reference: references[at] ?? null }));
  const wanted = settings.examples / folds;
  const briefs = ready.flatMap((state) =>
    range(folds).map((fold) => ({ data, state, horizon, fold, folds, wanted, seed })),
  );
  const parts = yield* within(compares ? 0.2 : 0, 1, crew(rehearsing, briefs));
  if (parts.some((part) => !part || part.value.length < FEWEST_EXAMPLES)) return null;
  return ready.map((state, at) => ({
    state,
    examples: joinExamples(parts.slice(at * folds, (at + 1) * folds) as Examples[]) as Examples,
  }));
}

function withDecoder({ state, examples }: Rehearsed, trained: Trained[], width: number): CopulaState {
  const counts = state.layout.columns.map(() => 0);
  for (const feature of examples.feature) counts[feature]++;
  const decoder = {
    sizes: sizesOf(examples, width, state.layout),
    taught: counts.map((count) => count >= FEWEST_EXAMPLES),
    folds: trained.map(({ step, weights }) => ({ step, weights })),
  };
  return { ...state, decoder };
}

/**
 * Trains every fold of every scale, over the stretch `span` of the fit. The first scale's first network gives the losses,
 * and that scale is shown as each of its networks is done.
 */
export async function* trainAll(
  rehearsed: Rehearsed[],
  { settings, random, crew }: Course,
  [from, to]: [number, number],
): AsyncGenerator<FitEvent<CopulaState>, CopulaState[]> {
  const { folds, width } = settings;
  const seed = random.fork("networks").integer(2 ** 32);
  const lessons = rehearsed.flatMap(({ state: { layout }, examples }, scale) =>
    range(folds).map((fold) => ({ examples, layout, fold, settings, seed: seed + scale })),
  );
  const [news, done]: [FitEvent<CopulaState>[], Trained[]] = [[], []];
  const working = crew(training, lessons, (trained, index) => {
    for (const { step, training, validation } of index === 0 ? trained.losses : [])
      news.push(
        { type: "loss", series: "training", step, value: training },
        { type: "loss", series: "validation", step, value: validation },
      );
    if (index >= folds) return;
    done.push(trained);
    if (done.length < folds) news.push({ type: "snapshot", state: withDecoder(rehearsed[0], done, width) });
  });
  const trained = yield* withNews(news, stage("Training the networks", from, to, working));
  return rehearsed.map((own, at) => withDecoder(own, trained.slice(at * folds, (at + 1) * folds), width));
}

export async function* fitCopula(
  data: Dataset,
  context: FitContext<CopulaSettings, CopulaState>,
): AsyncGenerator<FitEvent<CopulaState>, CopulaState> {
  const { task, settings, random, crew = alone } = context;
  let untrained = yield* stage("Fitting the Gaussian", 0, 0.1, anchoring.run({ data, task, warping: false }));
  if (task === "impute")
    untrained = yield* stage(
      "Measuring the doubt of the fit",
      0.1,
      0.16,
      withDoubt(untrained, data, random.fork("refits")),
    );
  if (!settings.network) return untrained;
  yield { type: "snapshot", state: untrained };
  const course = { ...context, data, crew };
  const rehearsed = yield* stage("Rehearsing on known cells", 0.16, 0.45, rehearseAll([untrained], course));
  if (!rehearsed) {
    yield { type: "note", text: "There are too few values to train the network on, so the draws are the Gaussian's." };
    return untrained;
  }
  const [trained] = yield* trainAll(rehearsed, course, [0.45, 1]);
  if (trained.decoder?.folds.some(({ step }) => step > 0)) return trained;
  yield { type: "note", text: "No network beat the Gaussian on held-out rows, so the draws are the Gaussian's." };
  return untrained;
}
