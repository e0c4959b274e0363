/** Runs models on one case through the product's own engine, and scores each against the best baseline. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { estimateMean, mayBeZero } from "../../src/audit/bootstrap.ts";
import { auditGenerated } from "../../src/audit/generated.ts";
import { type Arena, arenaOf, type Entrant, enter, pairedDifference } from "../../src/audit/scorecard.ts";
import type { CellScores } from "../../src/audit/scores.ts";
import { DEFAULT_EXPERIMENT } from "../../src/engine/defaults.ts";
import { type Experiment, goalOf, misfitOf } from "../../src/engine/experiment.ts";
import { anchorAlone } from "../../src/engine/run/anchor-alone.ts";
import { scoredAnswer } from "../../src/engine/run/assess.ts";
import { type Outcome, runExperiment } from "../../src/engine/run/perform.ts";
import { prepareTrial, type Trial } from "../../src/engine/run/trial.ts";
import { hiddenBy } from "../../src/engine/setup.ts";
import { openSource } from "../../src/engine/source.ts";
import { resultOf } from "../../src/models/apply.ts";
import type { Model } from "../../src/models/contract.ts";
import { models } from "../../src/models/registry.ts";
import { createRandom } from "../../src/numeric/random.ts";
import { mean } from "../../src/numeric/summary.ts";
import type { Dataset } from "../../src/table/dataset.ts";
import { spreadsOf } from "../../src/table/dataset.ts";
import type { Draws } from "../../src/table/draws.ts";
import { completed } from "../../src/table/draws.ts";
import { cpuClock } from "../cpu-clock.ts";
import { type Case, GENERATED_ROWS } from "./cases.ts";
import type { Filled, Generated, Measured, Standing } from "./measured.ts";
import { ANCHORED } from "./measured.ts";

const SAMPLES = "node_modules/vega-datasets/data";

interface Timed {
  outcome: Outcome;
  seconds: number;
}

async function dataOf(folder: string, { file, rows, kind, sample }: Case): Promise<Dataset> {
  const lines = readFileSync(join(sample ? SAMPLES : folder, file), "utf8").split("\n", rows + 1);
  const { data } = await openSource({ name: file, bytes: new TextEncoder().encode(lines.join("\n")), options: {} });
  // Share prices come in order, but without their dates.
  return { ...data, kind };
}

async function timed(trial: Trial, experiment: Experiment): Promise<Timed> {
  const elapsed = cpuClock();
  const outcome = await resultOf(runExperiment(trial, experiment, { backend: "wasm" }));
  return { outcome, seconds: elapsed() };
}

function generatedScores(real: Dataset, { main }: Outcome): Generated {
  const synthetic = { ...main.data, values: completed(main.data, main.draws, 0) };
  const { discriminative, nearest, correlations } = auditGenerated(real, synthetic, createRandom(1));
  return {
    toldApart: discriminative?.accuracy ?? null,
    correlations: correlations.meanDifference,
    copies: nearest?.copies.synthetic ?? null,
  };
}

const LOSSES = {
  crps: (scores: CellScores): Float64Array => scores.crps,
  mae: (scores: CellScores): Float64Array => scores.error.map(Math.abs),
};

function standingOf(arena: Arena, own: Float64Array, rivals: Float64Array[]): Standing {
  const best = rivals.reduce((least, rival) => (mean(rival) < mean(least) ? rival : least));
  const difference = pairedDifference(arena, own, best);
  return !difference || mayBeZero(difference) ? "tie" : difference.value < 0 ? "better" : "worse";
}

function filledScores(arena: Arena, own: CellScores, baselines: CellScores[]): Filled {
  const average = (values: Float64Array): number | null => estimateMean(values, arena.resampling)?.value ?? null;
  const versus = (loss: (scores: CellScores) => Float64Array): Standing =>
    standingOf(arena, loss(own), baselines.map(loss));
  return {
    crps: average(LOSSES.crps(own)),
    mae: average(LOSSES.mae(own)),
    coverage: average(own.covered),
    accuracy: average(own.correct),
    byCrps: versus(LOSSES.crps),
    byMae: versus(LOSSES.mae),
  };
}

/** The baselines always run, since the others are compared with them cell by cell. */
export async function* measure(
  folder: string,
  sample: Case,
  wanted: (name: string) => boolean,
): AsyncGenerator<[model: string, Measured]> {
  const data = await dataOf(folder, sample);
  const { task, horizon = 0, mask = { kind: "none", share: 0 } } = sample;
  const draws = task === "generate" ? 1 : DEFAULT_EXPERIMENT.draws;
  const experiment = { ...DEFAULT_EXPERIMENT, task, horizon, draws, rows: GENERATED_ROWS };
  const hidden = hiddenBy(data, { mask, strokes: [], experiment });
  const { trial, truth } = prepareTrial(data, experiment, { hidden, backtest: true });
  const suited = models.filter(
    (model) =>
      model.data.includes(sample.kind) && !misfitOf(model, trial.training, goalOf(experiment), model.presets.quick),
  );
  const run = (model: Model, settings = {}): Promise<Timed> =>
    timed(trial, { ...experiment, model: model.id, settings });

  if (!truth) {
    for (const model of suited.filter(({ id }) => wanted(id))) {
      const { outcome, seconds } = await run(model);
      yield [model.id, { seconds, generated: generatedScores(data, outcome) }];
    }
    return;
  }
  const baselines = new Map<Model, Timed>();
  for (const model of suited.filter(({ baseline }) => baseline)) baselines.set(model, await run(model));
  const entrantOf = ({ outcome }: Timed): Entrant => ({ title: "", draws: scoredAnswer(outcome).draws });
  const entrants = [...baselines.values()].map(entrantOf);
  const spreads = spreadsOf(task === "forecast" && !sample.fileSpreads ? trial.training : data);
  const arena = arenaOf(
    truth,
    entrants,
    createRandom(1),
    spreads,
    trial.backtest ? { horizon, origins: trial.backtest.origins } : undefined,
  );
  const rivals = entrants.map((entrant) => enter(arena, entrant).scores);
  const scoresOf = (draws: Draws): CellScores => enter(arena, { title: "", draws }).scores;
  for (const model of suited) {
    if (model.baseline || wanted(model.id)) {
      const { outcome, seconds } = baselines.get(model) ?? (await run(model));
      const { draws, uncalibrated } = scoredAnswer(outcome);
      const before = uncalibrated && { coverageBefore: mean(scoresOf(uncalibrated).covered) };
      yield [model.id, { seconds, filled: { ...filledScores(arena, scoresOf(draws), rivals), ...before } }];
    }
    if (!("anchor" in model.settings) || !wanted(model.id + ANCHORED)) continue;
    const { outcome, seconds } = await run(model, { anchor: true });
    const [own, anchor] = [scoredAnswer(outcome).draws, (await anchorAlone(trial, outcome)) as Draws].map(scoresOf);
    const alone = { crps: mean(anchor.crps), standing: standingOf(arena, own.crps, [anchor.crps]) };
    yield [model.id + ANCHORED, { seconds, filled: { ...filledScores(arena, own, rivals), alone } }];
  }
}
