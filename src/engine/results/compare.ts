/** Runs several models on one question and gathers their audits. The command and the library share it. */

import type { Analysis } from "../../audit/inference/analysis.ts";
import { LacunaError } from "../../errors.ts";
import type { Task } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import type { Settings } from "../../models/settings.ts";
import type { AuditRecord } from "../../report/record.ts";
import type { Ruling } from "../../table/rulings.ts";
import type { RunEvent } from "../events.ts";
import { checkedSettings, checkSuits, type Experiment } from "../experiment.ts";
import { assess, dossierOf } from "../run/assess.ts";
import type { Fit } from "../run/fit.ts";
import { type Runtime, runExperiment } from "../run/perform.ts";
import { HELD_LABELS, prepareTrial } from "../run/trial.ts";
import { yardstickOf } from "../run/yardstick.ts";
import { runName } from "../run-name.ts";
import { rulingsFor } from "../saved/project.ts";
import { hiddenBy, type Setup } from "../setup.ts";
import type { OpenSource } from "../source.ts";
import { ruledAssessment, ruledOutcome, trustedTrial } from "./last-word.ts";
import { pooledOf } from "./pooled.ts";
import { type FinishedRun, recordOf } from "./record.ts";

interface Entrant {
  title: string;
  experiment: Experiment;
}

/** The task that these choices ask to audit, or null if none is made. */
export function auditedTask({ mask, horizon, rows }: { mask?: string; horizon?: number; rows?: number }): Task | null {
  if ([mask, horizon, rows].filter(Boolean).length > 1) {
    throw new LacunaError("Give only one of a mask, a horizon and a number of rows: each audits another task.");
  }
  return horizon ? "forecast" : rows ? "generate" : mask ? "impute" : null;
}

/** Each of `given` goes to the models that have that setting. `experimentOf` lays it over what else was asked. */
export function entrantsOf(
  ids: string[],
  given: Settings,
  withAblations: boolean,
  experimentOf: (model: string, settings: Settings) => Experiment,
): Entrant[] {
  const models = [...new Set(ids)].map(findModel);
  if (models.length === 0) throw new LacunaError("Name at least one model to audit.");
  const pick = (keep: (key: string) => boolean): Settings =>
    Object.fromEntries(Object.entries(given).filter(([key]) => keep(key)));
  checkedSettings(
    models[0],
    pick((key) => !models.some((model) => key in model.settings)),
  );
  return models.flatMap((model) => {
    const { id, settings, ablation } = model;
    const experiment = experimentOf(
      id,
      pick((key) => key in settings),
    );
    const ablated = { ...experiment, settings: { ...experiment.settings, ...ablation?.settings } as Settings };
    return [experiment, ...(withAblations && ablation ? [ablated] : [])].map((each) => ({
      title: runName(model, each),
      experiment: each,
    }));
  });
}

/** The entrants share a task and a seed, and so their hidden cells. */
export async function* auditRuns(
  source: OpenSource,
  hiding: Omit<Setup, "experiment">,
  entrants: Entrant[],
  runtime: Runtime,
  saved?: Fit,
  analyses: Analysis[] = [],
  rulings: Ruling[] = [],
): AsyncGenerator<RunEvent, AuditRecord> {
  const [first] = entrants;
  const hidden = hiddenBy(source.data, { ...hiding, experiment: first.experiment });
  const { trial, truth } = prepareTrial(source.data, first.experiment, {
    hidden,
    backtest: true,
    labels: HELD_LABELS,
    restores: analyses.length > 0,
  });
  // A model that cannot run should not be found out after the others have trained.
  for (const { experiment } of saved ? [] : entrants)
    checkSuits(findModel(experiment.model), trial.training, experiment);
  const runs: FinishedRun[] = [];
  for (const { title, experiment } of entrants) {
    const own = rulingsFor(rulings, { ...hiding, experiment });
    const drawn = yield* runExperiment(trustedTrial(source.data, trial, own), experiment, runtime, saved);
    const outcome = yield* ruledOutcome(source.data, trial, drawn, own, runtime);
    const unruled = await assess(trial, outcome, truth, title, dossierOf(source));
    const assessment = ruledAssessment(source.data, outcome, unruled, () => yardstickOf(trial, experiment, truth));
    // Among several models, one that gives a single value has nothing to pool.
    const pools = analyses.length > 0 && (entrants.length === 1 || outcome.main.draws.count > 1);
    const pooled = pools ? analyses.map((analysis) => pooledOf(source.data, outcome, analysis)) : undefined;
    runs.push({ title, setup: { ...hiding, experiment }, trial, truth, outcome, assessment, pooled });
  }
  return recordOf(source, runs);
}
