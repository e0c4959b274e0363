/** Fitting the stages and a model, from nothing or onwards from an earlier fit. */

import { codingFor, mapEvents, type TrainedModel } from "../../models/apply.ts";
import type { Model } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import type { Settings } from "../../models/settings.ts";
import type { Calibration } from "../../prepare/calibration.ts";
import { NO_CHOICES } from "../../prepare/choices.ts";
import { fitStages, prepared } from "../../prepare/stages.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { ModelDriver } from "../backend/model-driver.ts";
import type { RunEvent } from "../events.ts";
import {
  asSeenBy,
  calibratesByDefault,
  calibratesItself,
  checkSuits,
  type Experiment,
  goalOf,
  knownIn,
  misfitOf,
  settingsOf,
} from "../experiment.ts";
import { calibrate, holdOut } from "./calibrate.ts";

/** What `--save` keeps. */
export interface Fit {
  trained: TrainedModel;
  /** Its factors are in the order of `trained.coding.columns`. */
  calibration: Calibration | null;
}

/** A calibrated forecaster takes this share of its steps without the latest rows, and the rest with them. */
const EARLY_SHARE = 7 / 8;

/** Whether it has weights that more steps can go on from. */
export function trainsOn({ paper, tensors, settings }: Model): boolean {
  return paper !== null && tensors && "trainSteps" in settings;
}

/** Weights belong to the window that they were trained on, which more rows could otherwise lengthen. */
function withWindowOf({ state }: TrainedModel, settings: Settings): Settings {
  const { window } = state as { window?: number };
  return window && "window" in settings ? { ...settings, window } : settings;
}

/** `earlier` is a fit to go on from, whose settings already ask for more steps. Its stages and coding are kept. */
export async function* fitExperiment(
  driver: ModelDriver,
  data: Dataset,
  experiment: Experiment,
  checkpoint?: unknown,
  earlier?: Fit,
): AsyncGenerator<RunEvent, Fit> {
  const { model } = driver;
  const goal = earlier ? { task: earlier.trained.task, horizon: earlier.trained.horizon } : goalOf(experiment);
  const { task } = goal;
  const settings = earlier?.trained.settings ?? settingsOf(model, experiment);
  const byDefault = earlier ? earlier.calibration !== null : calibratesByDefault(model, experiment);
  const calibrates = (experiment.calibrate ?? byDefault) && model.draws && !calibratesItself(model);
  const spared = calibrates ? holdOut(data, goal, experiment.seed) : null;
  // A calibration that nobody asked for must not be what stops a run.
  const holdout = spared && !experiment.calibrate && misfitOf(model, spared.training, goal, settings) ? null : spared;
  checkSuits(model, holdout?.training ?? data, {
    ...experiment,
    settings: earlier?.trained.settings ?? experiment.settings,
  });
  const seen = (own: Dataset): Dataset => asSeenBy(model, own, goal);
  const context = {
    task,
    choices: experiment.rules ?? NO_CHOICES,
    scale: model.spatial ? ("shared" as const) : model.scale,
    known: knownIn(experiment),
    classifies: model.classifies,
  };
  const fresh = earlier ? null : fitStages(seen(data), context);
  const stages = fresh?.stages ?? earlier?.trained.stages;
  const staged = (own: Dataset): Dataset =>
    prepared(stages ?? {}, { data: seen(own), cells: new Int32Array() }, task).question.data;
  const whole = fresh?.data ?? staged(data);
  if (calibrates && !holdout)
    yield { type: "note", text: "Nothing could be held out here, so the spread is not calibrated." };

  const inTwo = holdout !== null && task === "forecast";
  const goesOn = inTwo && trainsOn(model);
  const first = goesOn ? { ...settings, trainSteps: Math.ceil(EARLY_SHARE * Number(settings.trainSteps)) } : settings;
  const fitting = driver.fit(
    holdout ? staged(holdout.training) : whole,
    goal,
    earlier ? withWindowOf(earlier.trained, first) : first,
    checkpoint ?? earlier?.trained.state,
    earlier?.trained.coding ?? (inTwo ? codingFor(model, whole) : undefined),
  );
  const labelled = (own: TrainedModel): TrainedModel => ({ ...own, settings, ...(stages && { stages }) });
  const trained = labelled(
    yield* mapEvents(fitting, (event) =>
      event.type === "snapshot" ? { ...event, state: labelled(event.state) } : event,
    ),
  );
  const calibration = holdout && (yield* calibrate(driver, trained, holdout));
  if (!inTwo) return { trained, calibration };

  const last = goesOn ? { ...withWindowOf(trained, settings), validation: 0 } : settings;
  const finishing = mapEvents(
    driver.fit(whole, goal, last, goesOn ? trained.state : undefined, trained.coding),
    (event) => {
      // As a checkpoint, such a snapshot would be calibrated on rows that it has seen.
      if (event.type === "snapshot") return undefined;
      if (event.type !== "progress") return event;
      const done = goesOn ? Math.max(event.done - EARLY_SHARE, 0) / (1 - EARLY_SHARE) : event.done;
      return { ...event, phase: "Fitting the latest rows", done };
    },
  );
  return { trained: labelled(yield* finishing), calibration };
}

/** Whether Rubin's rules hold for the fit's draws. No fit of Lacuna 0.1 is vouched for, nor one that was stopped early. */
export function drawsAreProper({ trained }: Fit): boolean {
  const whole = !!trained.stages && !trained.stoppedEarly;
  return trained.task === "impute" && whole && !!findModel(trained.model).proper?.(trained.settings);
}
