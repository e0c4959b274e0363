/** Audits an outcome beside a simple baseline. This is the only place where truth meets a model's answers. */

import { auditForecast, auditImputation } from "../../audit/audit.ts";
import { auditClasses } from "../../audit/classes.ts";
import { auditGenerated } from "../../audit/generated.ts";
import { resultOf } from "../../models/apply.ts";
import type { Model } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import type { Assessment } from "../../report/record.ts";
import type { Dataset } from "../../table/dataset.ts";
import { spreadsOf } from "../../table/dataset.ts";
import { completed } from "../../table/draws.ts";
import type { Labels } from "../../table/labels.ts";
import { rowLabel } from "../../table/row-label.ts";
import { type Experiment, goalOf, misfitOf } from "../experiment.ts";
import type { Answer } from "./draw.ts";
import { type Outcome, runExperiment } from "./perform.ts";
import type { Trial } from "./trial.ts";

/** The answer that truth is known for: a forecast's backtest, or else the main one. */
export function scoredAnswer({ main, backtest }: Outcome): Answer {
  return backtest ?? main;
}

/** The strongest simple model that suits the run and is not the model itself. */
function baselineFor({ training }: Trial, experiment: Experiment): Model {
  const plain = training.kind === "series" ? ["linear", "mean"] : ["mean", "gaussian"];
  const imputers = findModel(experiment.model).spatial ? ["inverse-distance", ...plain] : plain;
  const candidates = (experiment.task === "forecast" ? ["ridge", "last-value", "mean"] : imputers).map(findModel);
  const suits = (model: Model): boolean => !misfitOf(model, training, goalOf(experiment), model.presets.quick);
  return candidates.filter((model) => model.id !== experiment.model).find(suits) ?? candidates[0];
}

export function runBaseline(trial: Trial, experiment: Experiment): Promise<Outcome> {
  const plain = {
    ...experiment,
    model: baselineFor(trial, experiment).id,
    settings: {},
    calibrate: null,
    point: undefined,
  };
  return resultOf(runExperiment(trial, plain, { backend: "wasm" }));
}

export async function assess(
  trial: Trial,
  outcome: Outcome,
  truth: Dataset | null,
  title: string,
  labels?: Labels,
): Promise<Assessment> {
  const { experiment, main, backtest } = outcome;
  const random = createRandom(experiment.seed).fork("audit");
  if (experiment.task === "generate") {
    const synthetic = { ...main.data, values: completed(main.data, main.draws, 0) };
    return { task: "generate", audit: auditGenerated(trial.training, synthetic, random) };
  }
  if (experiment.task === "forecast" && !backtest) return { task: "unscored", audit: null };
  const rival = await runBaseline(trial, experiment);
  const input = {
    ...scoredAnswer(outcome),
    truth,
    title,
    baseline: { title: findModel(rival.experiment.model).title, draws: scoredAnswer(rival).draws },
    bounds: trial.training.features.map(({ name }) => {
      const own = experiment.bounds.find(({ column }) => column === name);
      return own && { low: own.min ?? -Infinity, high: own.max ?? Infinity };
    }),
    rulings: outcome.rulings,
    random,
  };
  const { task, horizon } = experiment;
  const audit =
    task === "impute"
      ? auditImputation(input)
      : auditForecast({ ...input, horizon, spreads: spreadsOf(trial.training) });
  const listed = [...audit.leastCertain, ...audit.worst].map(({ row }) => [row, rowLabel(input.data, row)]);
  const { classification } = outcome;
  const classes =
    classification && labels && auditClasses(main.data, classification, labels, title, random.fork("classes"));
  return { task, audit, rowLabels: Object.fromEntries(listed), classes };
}
