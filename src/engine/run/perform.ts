/** An experiment on a trial: a stream of events, then an outcome. The app, the command and the library all run this. */

import { mapEvents } from "../../models/apply.ts";
import type { Model } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { NO_CHOICES } from "../../prepare/choices.ts";
import { checkChoices } from "../../prepare/findings.ts";
import { boundRules } from "../../prepare/rules/own.ts";
import { prepared } from "../../prepare/stages.ts";
import type { Draws } from "../../table/draws.ts";
import type { Classification } from "../../table/labels.ts";
import type { Ruling } from "../../table/rulings.ts";
import type { BackendName } from "../../tensor/backend.ts";
import { ModelDriver } from "../backend/model-driver.ts";
import type { RunEvent } from "../events.ts";
import { asSeenBy, type Experiment, goalOf } from "../experiment.ts";
import type { Pool } from "../threads/pool.ts";
import { type Answer, drawAnswer, type RuledAnswer } from "./draw.ts";
import { type Fit, fitExperiment } from "./fit.ts";
import { stageNotes } from "./notes.ts";
import { resumeFit } from "./reuse.ts";
import type { Question, Trial } from "./trial.ts";

export interface Runtime {
  backend: BackendName;
  pool?: Pool;
  /** Whether the user wants the fit so far, for a model that can stop at any time. */
  isEnough?(): boolean;
  /** The state of the last snapshot of this very run, when it was cut short before. */
  checkpoint?: unknown;
}

export interface Outcome {
  experiment: Experiment;
  fit: Fit;
  /** The backend it ended on; null for a model that uses none. */
  backend: BackendName | null;
  main: RuledAnswer;
  /** Where cells were hidden: the file's own gaps, drawn with those cells given back. */
  restored?: RuledAnswer;
  backtest: (Answer & { origins: number[] }) | null;
  notes: string[];
  /** For each series of the main answer, from a model that has learned classes. */
  classification?: Classification;
  /** The user's last word, which exports and audits follow, and the draws of the stretches that it marks as wrong. */
  rulings?: Ruling[];
  refills?: Draws;
}

/** What the user takes away. */
export function takeawayOf({ main, restored }: Outcome): RuledAnswer {
  return restored ?? main;
}

/** The file's own gaps stay empty as they do in the restored answer, so that the audit and the export agree. */
function keptEmptyAs(main: RuledAnswer, { data, draws }: RuledAnswer): RuledAnswer {
  if (!main.draws.keptEmpty && !draws.keptEmpty) return main;
  const hidden = main.draws.keptEmpty?.filter((cell) => !Number.isNaN(data.values[cell])) ?? [];
  return {
    ...main,
    draws: { ...main.draws, keptEmpty: Int32Array.from([...hidden, ...(draws.keptEmpty ?? [])]).sort() },
  };
}

function openingNotes(model: Model, { training }: Trial, experiment: Experiment): string[] {
  const notes: string[] = [];
  if (asSeenBy(model, training, goalOf(experiment)).kind !== training.kind) {
    notes.push("The file has no time column, so its rows were taken to be in time order.");
  }
  if (!model.draws) notes.push(`${model.title} gives one value per cell, so there is one draw and no band.`);
  return notes;
}

async function* perform(
  trial: Trial,
  experiment: Experiment,
  runtime: Runtime,
  saved?: Fit,
): AsyncGenerator<RunEvent, Omit<Outcome, "notes">> {
  const model = findModel(saved?.trained.model ?? experiment.model);
  const driver = new ModelDriver(model, experiment.seed, runtime.backend, runtime.pool, runtime.isEnough);
  // A mistyped name should not cost a run.
  boundRules(trial.training, experiment.bounds);
  checkChoices(trial.training, experiment.rules ?? NO_CHOICES);
  for (const text of openingNotes(model, trial, experiment)) yield { type: "note", text };
  const fit = saved
    ? yield* resumeFit(driver, saved, trial.trusted ?? trial.training, experiment, runtime.checkpoint)
    : yield* fitExperiment(driver, trial.trusted ?? trial.training, experiment, runtime.checkpoint);
  yield { type: "snapshot", state: fit.trained };

  const answer = (question: Question, phase: string, stream: string): ReturnType<typeof drawAnswer> =>
    drawAnswer(driver, fit, question, trial.training, experiment, { phase, stream });
  const scored = yield* answer(trial.main, "Drawing", "draws");
  const backtest = trial.backtest && {
    ...(yield* answer(trial.backtest, "Backtesting", "backtest draws")),
    origins: trial.backtest.origins,
  };
  const restored = trial.restored && (yield* answer(trial.restored, "Filling the real gaps", "restored draws"));
  const main = restored ? keptEmptyAs(scored, restored) : scored;
  for (const text of stageNotes(restored?.draws.cells.length ? restored : main, experiment))
    yield { type: "note", text };
  const series = { data: main.data, cells: new Int32Array() };
  const classification = model.classifies
    ? yield* driver.classify(fit.trained, prepared(fit.trained.stages ?? {}, series, experiment.task).question.data)
    : undefined;
  const backend = model.tensors ? driver.backend : null;
  return { experiment: { ...experiment, model: model.id }, fit, backend, main, restored, backtest, classification };
}

/** With a saved fit, nothing is trained unless the experiment asks for more steps than it has had. */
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
