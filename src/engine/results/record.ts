/** Gathers finished runs on one question into a leaderboard and an audit record. */
import { type Leaderboard, leaderboard } from "../../audit/leaderboard.ts";
import { formatMask } from "../../mask/spec.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import type { Assessment, AuditedRun, AuditRecord } from "../../report/record.ts";
import { type Dataset, gapsOf, spreadsOf } from "../../table/dataset.ts";
import { VERSION } from "../../version.ts";
import { runBaseline, scoredAnswer } from "../run/assess.ts";
import type { Outcome } from "../run/perform.ts";
import type { Trial } from "../run/trial.ts";
import type { Setup } from "../setup.ts";
import type { OpenSource } from "../source.ts";

export interface FinishedRun {
  title: string;
  setup: Setup;
  trial: Trial;
  truth: Dataset | null;
  outcome: Outcome;
  assessment: Assessment;
}

/** The runs and a baseline, ranked. Null where nothing can be scored. */
export async function rankRuns(runs: FinishedRun[]): Promise<Leaderboard | null> {
  const [{ trial, truth, assessment, setup }] = runs;
  if (assessment.task !== "impute" && assessment.task !== "forecast") return null;
  const entrants = runs.map(({ title, outcome }) => ({ title, draws: scoredAnswer(outcome).draws }));
  if (!runs.some(({ outcome }) => findModel(outcome.experiment.model).baseline)) {
    const baseline = await runBaseline(trial, setup.experiment);
    entrants.push({ title: findModel(baseline.experiment.model).title, draws: scoredAnswer(baseline).draws });
  }
  const imputed = assessment.task === "impute";
  return leaderboard({
    data: imputed ? trial.main.data : null,
    truth: truth ?? trial.main.data,
    entrants,
    random: createRandom(setup.experiment.seed).fork("audit"),
    spreads: scalesOf(runs[0]),
  });
}

function scalesOf({ trial, truth }: FinishedRun): number[] {
  return spreadsOf(trial.backtest || !truth ? trial.training : truth);
}

function auditedRun({ title, assessment, outcome }: FinishedRun): AuditedRun {
  const { model, preset, bounds } = outcome.experiment;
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
  };
}

export async function recordOf({ table, data }: OpenSource, runs: FinishedRun[]): Promise<AuditRecord> {
  const [{ setup, trial }] = runs;
  const { task, seed, horizon } = setup.experiment;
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
    scales: scalesOf(runs[0]),
    runs: runs.map(auditedRun),
    leaderboard: runs.length > 1 ? await rankRuns(runs) : null,
  };
}
