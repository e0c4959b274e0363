import { mean } from "../../../../numeric/summary.ts";
import type { Dataset } from "../../../../table/dataset.ts";
import { mapEvents } from "../../../apply.ts";
import { stage, within, withNews } from "../../../common/progress.ts";
import type { FitEvent } from "../../../contract.ts";
import { anchoring, type Course, rehearseAll, trainAll, withDoubt } from "../../copula/fit.ts";
import type { CopulaState } from "../../copula/types.ts";
import type { AutoChoice, AutoSettings, BlendedState } from "../types.ts";
import { CANDIDATES } from "./candidates.ts";
import { factorsOf, pilesOf } from "./settle.ts";
import { type Grown, growAll, lotsOf, testAll } from "./trial.ts";
import type { Blend } from "./types.ts";
import { blendWeights, lossesOf, type Test } from "./weights.ts";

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
