/** Audits an outcome beside a simple baseline. This is the only place where truth meets a model's answers. */
import { type Audit, auditForecast, auditImputation } from "../audit/audit.ts";
import { auditGenerated, type GeneratedAudit } from "../audit/generated.ts";
import { spreadsOf } from "../audit/scores.ts";
import { resultOf } from "../models/apply.ts";
import type { Model } from "../models/contract.ts";
import { findModel } from "../models/registry.ts";
import { createRandom } from "../numeric/random.ts";
import type { Dataset } from "../table/dataset.ts";
import { completed } from "../table/draws.ts";
import { limitsOf } from "./constrain.ts";
import { type Experiment, goalOf, misfitOf } from "./experiment.ts";
import { type Outcome, runExperiment } from "./run.ts";
import type { Trial } from "./trial.ts";

export type Assessment =
  | { task: "impute" | "forecast"; audit: Audit }
  | { task: "generate"; audit: GeneratedAudit }
  /** A forecast of a series too short to spare a backtest. */
  | { task: "unscored"; audit: null };

/** The strongest simple model that suits the run and is not the model itself. */
export function baselineFor({ training }: Trial, experiment: Experiment): Model {
  const imputers = training.kind === "series" ? ["linear", "mean"] : ["mean", "gaussian"];
  const candidates = (experiment.task === "forecast" ? ["ridge", "last-value", "mean"] : imputers).map(findModel);
  const suits = (model: Model): boolean => !misfitOf(model, training, goalOf(experiment), model.presets.quick);
  return candidates.filter((model) => model.id !== experiment.model).find(suits) ?? candidates[0];
}

export function runBaseline(trial: Trial, experiment: Experiment): Promise<Outcome> {
  const plain = { ...experiment, model: baselineFor(trial, experiment).id, settings: {}, calibrate: null };
  return resultOf(runExperiment(trial, plain, { backend: "wasm" }));
}

export async function assess(trial: Trial, outcome: Outcome, truth: Dataset | null): Promise<Assessment> {
  const { experiment, main, backtest } = outcome;
  const random = createRandom(experiment.seed).fork("audit");
  if (experiment.task === "generate") {
    const synthetic = { ...main.data, values: completed(main.data, main.draws, 0) };
    return { task: "generate", audit: auditGenerated(trial.training, synthetic, random) };
  }
  if (experiment.task === "forecast" && !backtest) return { task: "unscored", audit: null };
  const rival = await runBaseline(trial, experiment);
  const input = {
    ...(backtest ?? main),
    truth,
    title: findModel(experiment.model).title,
    baseline: { title: findModel(rival.experiment.model).title, draws: (rival.backtest ?? rival.main).draws },
    bounds: limitsOf(trial.training, experiment.bounds).map(({ min, max, asked }) =>
      asked ? { low: min, high: max } : null,
    ),
    random,
  };
  if (experiment.task === "impute") return { task: "impute", audit: auditImputation(input) };
  const spreads = spreadsOf(trial.training);
  return { task: "forecast", audit: auditForecast({ ...input, horizon: experiment.horizon, spreads }) };
}
