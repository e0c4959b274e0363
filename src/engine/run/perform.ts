/** An experiment on a trial: a stream of events, then an outcome. The app, the command and the library all run this. */

import { mapEvents } from "../../models/apply.ts";
import type { Model } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { applyCalibration } from "../../prepare/calibration.ts";
import { withKnownCategories } from "../../prepare/coding.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import type { Ruling } from "../../table/kept-empty.ts";
import type { Classification } from "../../table/labels.ts";
import type { BackendName } from "../../tensor/backend.ts";
import { ModelDriver } from "../backend/model-driver.ts";
import type { RunEvent } from "../events.ts";
import { asSeenBy, type Experiment, goalOf } from "../experiment.ts";
import type { Pool } from "../threads/pool.ts";
import { breachNotes, constrain, limitsOf } from "./constrain.ts";
import { type Fit, fitExperiment } from "./fit.ts";
import { lengthenHorizon, shortenHorizon } from "./forecast-rows.ts";
import { reuseFit } from "./reuse.ts";
import type { Question, Trial } from "./trial.ts";

export interface Runtime {
  backend: BackendName;
  pool?: Pool;
  /** The state of the last snapshot of this very run, when it was cut short before. */
  checkpoint?: unknown;
}

/** Draws are in the user's units, whole and bounded where their columns are. */
export interface Answer {
  data: Dataset;
  draws: Draws;
}

export interface Outcome {
  experiment: Experiment;
  fit: Fit;
  /** The backend it ended on; null for a model that uses none. */
  backend: BackendName | null;
  main: Answer;
  backtest: (Answer & { origins: number[] }) | null;
  /** Per column, the main answer's draws that were moved inside its limits. */
  breaches: number[];
  notes: string[];
  /** For each series of the main answer, from a model that has learned classes. */
  classification?: Classification;
  /** Where the user overrules which gaps of the main answer are kept empty. Exports and audits follow them. */
  rulings?: Ruling[];
}

function openingNotes(model: Model, { training }: Trial, experiment: Experiment): string[] {
  const notes: string[] = [];
  if (asSeenBy(model, training, goalOf(experiment)).kind !== training.kind) {
    notes.push("The file has no time column, so its rows were taken to be in time order.");
  }
  if (!model.draws) notes.push(`${model.title} gives one value per cell, so there is one draw and no band.`);
  return notes;
}

async function* answer(
  driver: ModelDriver,
  fit: Fit,
  question: Question,
  experiment: Experiment,
  phase: string,
  stream: string,
): AsyncGenerator<RunEvent, Answer> {
  const { trained, calibration } = fit;
  const data = withKnownCategories(question.data, trained.coding);
  // A model forecasts the horizon it was fitted for; a shorter one is the start of that.
  const extra = trained.horizon - goalOf(experiment).horizon;
  const asked = extra > 0 ? lengthenHorizon(data, trained.horizon, extra) : { data, cells: question.cells };
  const drawn = yield* driver.draw(trained, asked, experiment.draws, phase, stream);
  const draws = extra > 0 ? shortenHorizon(drawn, question.cells, data.groups.length) : drawn;
  if (!calibration) return { data, draws };
  const order = data.features.map(({ name }) =>
    trained.coding.columns.findIndex(({ feature }) => feature.name === name),
  );
  const factors = order.map((index) => calibration.factors[index]);
  return { data, draws: applyCalibration({ ...calibration, factors }, data, draws) };
}

async function* perform(
  trial: Trial,
  experiment: Experiment,
  runtime: Runtime,
  saved?: Fit,
): AsyncGenerator<RunEvent, Omit<Outcome, "notes">> {
  const model = findModel(saved?.trained.model ?? experiment.model);
  const driver = new ModelDriver(model, experiment.seed, runtime.backend, runtime.pool);
  const limits = limitsOf(trial.training, experiment.bounds);
  for (const text of openingNotes(model, trial, experiment)) yield { type: "note", text };
  const fit = saved
    ? reuseFit(model, saved, experiment)
    : yield* fitExperiment(driver, trial.training, experiment, runtime.checkpoint);
  yield { type: "snapshot", state: fit.trained };

  const main = yield* answer(driver, fit, trial.main, experiment, "Drawing", "draws");
  const breaches = constrain(main.data, main.draws, limits);
  for (const text of breachNotes(main.data, breaches, limits)) yield { type: "note", text };
  let backtest: Outcome["backtest"] = null;
  if (trial.backtest) {
    const tested = yield* answer(driver, fit, trial.backtest, experiment, "Backtesting", "backtest draws");
    constrain(tested.data, tested.draws, limits);
    backtest = { ...tested, origins: trial.backtest.origins };
  }
  const classification = yield* driver.classify(fit.trained, main.data);
  const backend = model.tensors ? driver.backend : null;
  return { experiment: { ...experiment, model: model.id }, fit, backend, main, backtest, breaches, classification };
}

/** With a saved fit, nothing is trained. */
export async function* runExperiment(
  trial: Trial,
  experiment: Experiment,
  runtime: Runtime,
  saved?: Fit,
): AsyncGenerator<RunEvent, Outcome> {
  const notes = new Set<string>();
  const outcome = yield* mapEvents(perform(trial, experiment, runtime, saved), (event) => {
    if (event.type === "note") notes.add(event.text);
    return event;
  });
  return { ...outcome, notes: [...notes] };
}
