/** Fitting the stages and a model, with calibration on cells held out from the fit. */

import { hideCells } from "../../mask/hide.ts";
import { mapEvents, type TrainedModel } from "../../models/apply.ts";
import type { Goal } from "../../models/contract.ts";
import { findModel } from "../../models/registry.ts";
import { createRandom } from "../../numeric/random.ts";
import { type Calibration, fitCalibration } from "../../prepare/calibration.ts";
import { NO_CHOICES } from "../../prepare/choices.ts";
import { fitStages, freed, prepared } from "../../prepare/stages.ts";
import { type Dataset, gapsOf, withoutCells } from "../../table/dataset.ts";
import type { ModelDriver } from "../backend/model-driver.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import type { RunEvent } from "../events.ts";
import { asSeenBy, calibratesItself, checkSuits, type Experiment, goalOf, knownIn, settingsOf } from "../experiment.ts";
import { drawFree } from "./draw.ts";
import { horizonCells, splitForBacktest } from "./forecast-rows.ts";
import { type Question, withKnown } from "./trial.ts";

/** What `--save` keeps. */
export interface Fit {
  trained: TrainedModel;
  /** Its factors are in the order of `trained.coding.columns`. */
  calibration: Calibration | null;
}

interface Holdout extends Question {
  training: Dataset;
  truth: Dataset;
}

const HELD_SHARE = 0.1;
const MOST_HELD_CELLS = 20_000;

function holdOut(data: Dataset, { task, horizon }: Goal, seed: number): Holdout | null {
  if (task === "generate") return null;
  if (task === "forecast") {
    const split = splitForBacktest(data, horizon, HELD_SHARE);
    return split && { ...split.backtest, training: split.training, cells: horizonCells(split.backtest.data, horizon) };
  }
  const share = Math.min(HELD_SHARE, MOST_HELD_CELLS / data.values.length);
  const held = hideCells(data, { kind: "like-gaps", share }, createRandom(seed).fork("calibration"));
  const training = withoutCells(data, held);
  const cells = gapsOf(training).filter((cell) => held[cell] === 1);
  return cells.length > 0 ? { training, data: training, truth: data, cells } : null;
}

export async function* fitExperiment(
  driver: ModelDriver,
  data: Dataset,
  experiment: Experiment,
  checkpoint?: unknown,
): AsyncGenerator<RunEvent, Fit> {
  const { model } = driver;
  const goal = goalOf(experiment);
  const settings = settingsOf(model, experiment);
  const calibrates = experiment.calibrate === true && model.draws && !calibratesItself(model);
  const holdout = calibrates ? holdOut(data, goal, experiment.seed) : null;
  checkSuits(model, holdout?.training ?? data, experiment);
  const { task } = goal;
  const seen = (own: Dataset): Question => ({ data: asSeenBy(model, own, goal), cells: new Int32Array() });
  const scale = model.spatial ? "shared" : model.scale;
  const known = knownIn(experiment);
  const choices = experiment.rules ?? NO_CHOICES;
  const { stages, data: whole } = fitStages(seen(data).data, {
    task,
    choices,
    scale,
    known,
    classifies: model.classifies,
  });
  const training = holdout ? prepared(stages, seen(holdout.training), task).question.data : whole;
  if (calibrates && !holdout)
    yield { type: "note", text: "Nothing could be held out here, so the spread is not calibrated." };

  const fitting = mapEvents(driver.fit(training, goal, settings, checkpoint), (event) =>
    event.type === "snapshot" ? { ...event, state: { ...event.state, stages } } : event,
  );
  const trained = { ...(yield* fitting), stages };
  if (!holdout) return { trained, calibration: null };
  const held = withKnown({ ...seen(holdout.data), cells: holdout.cells }, holdout.truth, known);
  const asked = freed(stages, held, task).question;
  const drawing = {
    draws: DEFAULT_EXPERIMENT.draws,
    horizon: goal.horizon,
    phase: "Calibrating",
    stream: "calibration draws",
  };
  const draws = yield* drawFree(driver, trained, asked, drawing);
  const calibration = fitCalibration(freed(stages, seen(holdout.truth), task).question.data, draws);
  const text = `Calibration on ${calibration.cells} held-out cells multiplied the spread by about ${calibration.pooled.toFixed(2)}.`;
  yield { type: "note", text };
  return { trained, calibration };
}

/** Whether Rubin's rules hold for the fit's draws. No fit of Lacuna 0.1 is vouched for. */
export function drawsAreProper({ trained }: Fit): boolean {
  return trained.task === "impute" && !!trained.stages && !!findModel(trained.model).proper?.(trained.settings);
}
