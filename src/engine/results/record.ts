/** Gathers finished runs on one question into a leaderboard and an audit record. */

import type { PooledAnalysis } from "../../audit/inference/analysis.ts";
import { type Leaderboard, leaderboard } from "../../audit/leaderboard.ts";
import type { Entrant } from "../../audit/scorecard.ts";
import { formatMask } from "../../mask/spec.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import { kindOf } from "../../prepare/rules/kinds.ts";
import type { Assessment, AuditedRun, AuditRecord } from "../../report/record.ts";
import { type Dataset, gapsOf } from "../../table/dataset.ts";
import { VERSION } from "../../version.ts";
import { roundingOf, scoredAnswer } from "../run/assess.ts";
import { fitBaseline } from "../run/baselines.ts";
import type { Outcome } from "../run/perform.ts";
import type { Trial } from "../run/trial.ts";
import { type Yardstick, yardstickOf } from "../run/yardstick.ts";
import type { Setup } from "../setup.ts";
import type { OpenSource } from "../source.ts";
import { filledResult, gapsOfResult } from "./takeaway.ts";

export interface FinishedRun {
  title: string;
  setup: Setup;
  trial: Trial;
  truth: Dataset | null;
  outcome: Outcome;
  assessment: Assessment;
  /** The analyses that were asked for. */
  pooled?: PooledAnalysis[];
}

/** The runs and the baselines that their verdicts name, ranked. Null where nothing can be scored. */
export async function rankRuns(runs: FinishedRun[]): Promise<Leaderboard | null> {
  const [{ trial, truth, assessment, setup }] = runs;
  if (assessment.task !== "impute" && assessment.task !== "forecast") return null;
  const { experiment } = setup;
  const yardstick = yardstickOf(trial, experiment, truth);
  const entrants: Entrant[] = runs.map(({ title, outcome }) => ({
    title,
    draws: scoredAnswer(outcome).draws,
    rounding: roundingOf(outcome, yardstick),
  }));
  // A baseline that was run is measured against a weaker one, which the others need not be.
  const models = runs.filter(({ outcome }) => !findModel(outcome.experiment.model).baseline);
  const named = (models.length > 0 ? models : runs).flatMap((run) =>
    "baselineModel" in run.assessment ? [run.assessment.baselineModel] : [],
  );
  for (const id of new Set(named)) {
    if (runs.some(({ outcome }) => outcome.experiment.model === id)) continue;
    entrants.push(await (await fitBaseline(trial, experiment, id))(experiment.draws));
  }
  return leaderboard({
    data: trial.backtest ? null : yardstick.data,
    truth: yardstick.truth ?? yardstick.data,
    entrants,
    random: createRandom(experiment.seed).fork("audit"),
    spreads: yardstick.spreads,
    rolling: trial.backtest ? { horizon: experiment.horizon, origins: trial.backtest.origins } : undefined,
  });
}

function auditedRun(
  file: Dataset,
  yardstick: Yardstick,
  { title, assessment, outcome, pooled }: FinishedRun,
): AuditedRun {
  const { model, preset, bounds, task, horizon, point = "median" } = outcome.experiment;
  const filled = filledResult(file, outcome);
  const { trained, calibration } = outcome.fit;
  return {
    model,
    title,
    preset,
    settings: trained.settings,
    draws: outcome.main.draws.count,
    calibrated: calibration !== null || trained.settings.calibrate === true,
    bounds,
    backend: outcome.backend,
    notes: outcome.notes,
    assessment,
    handover: {
      filled,
      gaps: task === "impute" ? gapsOfResult(filled, outcome, yardstick) : null,
      rules: outcome.main.rules.rules.map((rule) => `${kindOf(rule).sentence(rule)}.`),
      rulings: outcome.rulings ?? [],
      paper: findModel(model).paper,
      point,
      horizon,
    },
    ...(pooled && { pooled }),
  };
}

export async function recordOf({ table, data }: OpenSource, runs: FinishedRun[]): Promise<AuditRecord> {
  const [{ setup, trial, truth }] = runs;
  const { task, seed, horizon } = setup.experiment;
  const yardstick = yardstickOf(trial, setup.experiment, truth);
  const gaps = gapsOf(data).length;
  const columns = data.features.map(({ name }) => name);
  const mask = {
    spec: formatMask(setup.mask),
    brushStrokes: setup.strokes.length,
    hiddenCells: trial.main.cells.length - gaps,
  };
  return {
    version: VERSION,
    data: {
      name: table.name,
      kind: data.kind,
      rows: data.rows,
      series: data.groups.length,
      columns,
      gaps,
      read: table.options,
    },
    task,
    seed,
    mask: task === "impute" ? mask : null,
    backtest: trial.backtest && {
      horizon,
      trainingRows: trial.training.rows,
      origins: trial.backtest.origins.map((row) => row + 1),
    },
    scales: yardstick.spreads,
    runs: runs.map((run) => auditedRun(data, yardstick, run)),
    leaderboard: runs.length > 1 ? await rankRuns(runs) : null,
  };
}
