/** One question through the stages to a fitted model, and its draws back out in the user's units. */
import type { TrainedModel } from "../../models/apply.ts";
import { applyCalibration, type Calibration } from "../../prepare/calibration.ts";
import { NO_CHOICES } from "../../prepare/choices.ts";
import { checkSameColumns, withKnownCategories } from "../../prepare/coding.ts";
import { finishDraws } from "../../prepare/finish.ts";
import { appliedRules, firstRulebook } from "../../prepare/rules/applied.ts";
import type { Rulebook } from "../../prepare/rules/stage.ts";
import { drawsBack, type Question } from "../../prepare/stage.ts";
import { freed, type Stages, scaled } from "../../prepare/stages.ts";
import { type Suspect, suspectsIn, withoutSuspects } from "../../prepare/suspects/index.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import type { ModelDriver } from "../backend/model-driver.ts";
import type { RunEvent } from "../events.ts";
import { asSeenBy, type Experiment, goalOf } from "../experiment.ts";
import { firstDraws, type ModelledDraws } from "./ends.ts";
import { lengthenHorizon, shortenHorizon } from "./forecast-rows.ts";

/** Draws are in the user's units, and obey `rules`. */
export interface Answer {
  data: Dataset;
  draws: Draws;
  /** From a model that retraces its draws. */
  modelled?: ModelledDraws;
  /** A calibrated forecast's draws as the model gave them, for the audit. */
  uncalibrated?: Draws;
}

export interface RuledAnswer extends Answer {
  rules: Rulebook;
  suspects: Suspect[];
  /** Per column, the draws that were moved inside its floor and ceiling. */
  breaches: number[];
}

/** `phase` is shown to the user; `stream` names the random numbers. */
export interface Drawing {
  draws: number;
  horizon: number;
  phase: string;
  stream: string;
  /** Is shown the draws before any stage takes them back. */
  watch?(draws: Draws): void;
}

/** Draws of a question that is already free of suspects and rules. */
export async function* drawFree(
  driver: ModelDriver,
  trained: TrainedModel,
  free: Question,
  { draws, horizon, phase, stream, watch }: Drawing,
): AsyncGenerator<RunEvent, Draws> {
  const way = scaled(trained.stages ?? {}, free, trained.task);
  const { data, cells } = way.question;
  // A model forecasts the horizon it was fitted for; a shorter one is the start of that.
  const extra = trained.horizon - horizon;
  const asked = extra > 0 ? lengthenHorizon(data, trained.horizon, extra) : way.question;
  const drawn = yield* driver.draw(trained, asked, draws, phase, stream);
  const own = extra > 0 ? shortenHorizon(drawn, cells, data.groups.length) : drawn;
  watch?.(own);
  return drawsBack(free, way, own);
}

function calibrated(calibration: Calibration, { coding }: TrainedModel, data: Dataset, draws: Draws): Draws {
  const order = data.features.map(({ name }) => coding.columns.findIndex(({ feature }) => feature.name === name));
  return applyCalibration({ ...calibration, factors: order.map((index) => calibration.factors[index]) }, data, draws);
}

/** `training` matters only to a fit from Lacuna 0.1, which took its floors from there. */
export async function* drawAnswer(
  driver: ModelDriver,
  { trained, calibration }: { trained: TrainedModel; calibration: Calibration | null },
  { data: given, cells }: Question,
  training: Dataset,
  experiment: Experiment,
  labels: Pick<Drawing, "phase" | "stream">,
): AsyncGenerator<RunEvent, RuledAnswer> {
  const { rules: choices = NO_CHOICES, bounds, task, point = "median" } = experiment;
  checkSameColumns(trained.coding, given.features);
  const data = withKnownCategories(given, trained.coding);
  const seen = asSeenBy(driver.model, data, trained);
  const own: Stages = trained.stages ?? { rules: firstRulebook(training, bounds) };
  const watch = own.suspects && { off: [...new Set([...own.suspects.off, ...choices.off])] };
  const suspects = watch ? suspectsIn(seen, { ...watch, own: [] }) : [];
  const sound = { data: withoutSuspects(seen, suspects), cells };
  const rules = appliedRules(own.rules ?? { rules: [], columns: [] }, sound.data, choices, bounds);

  const question = { data: seen, cells };
  const way = freed({ suspects: watch, rules }, question, trained.task);
  const drawing = { ...labels, draws: experiment.draws, horizon: goalOf(experiment).horizon };
  const kept: Pick<Answer, "modelled"> = {};
  const keep = (draws: Draws): void => {
    if (driver.model.retraces) kept.modelled = firstDraws(draws);
  };
  const free = yield* drawFree(driver, trained, way.question, { ...drawing, watch: keep });
  const drawn = drawsBack(
    question,
    way,
    calibration ? calibrated(calibration, trained, way.question.data, free) : free,
  );
  // Lacuna 0.1 took the median of the draws, and its fits give what they gave.
  if (!trained.stages) drawn.point = undefined;
  const uncalibrated = calibration && task === "forecast" && { uncalibrated: drawsBack(question, way, free) };
  // Each generated row is one coherent draw; a median over draws would collapse the rows towards the centre.
  return {
    data,
    rules,
    suspects,
    ...kept,
    ...uncalibrated,
    ...finishDraws(rules, sound, drawn, task === "generate" ? "draw" : point),
  };
}
