/** Calibration of a fit's spread, on cells held out from it. */
import { scoreDraws } from "../../audit/scores.ts";
import { percent } from "../../audit/verdict.ts";
import { hideCells } from "../../mask/hide.ts";
import type { TrainedModel } from "../../models/apply.ts";
import type { Goal } from "../../models/contract.ts";
import { createRandom } from "../../numeric/random.ts";
import { applyCalibration, type Calibration, fitCalibration } from "../../prepare/calibration.ts";
import { freed } from "../../prepare/stages.ts";
import { type Dataset, gapsOf, withoutCells } from "../../table/dataset.ts";
import type { ModelDriver } from "../backend/model-driver.ts";
import { DEFAULT_EXPERIMENT } from "../defaults.ts";
import type { RunEvent } from "../events.ts";
import { asSeenBy } from "../experiment.ts";
import { drawFree } from "./draw.ts";
import { horizonCells, splitForBacktest } from "./forecast-rows.ts";
import { type Question, withKnown } from "./trial.ts";

export interface Holdout extends Question {
  training: Dataset;
  truth: Dataset;
}

const HELD_SHARE = 0.1;
const MOST_HELD_CELLS = 20_000;

export function holdOut(data: Dataset, { task, horizon }: Goal, seed: number): Holdout | null {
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

export async function* calibrate(
  driver: ModelDriver,
  trained: TrainedModel,
  holdout: Holdout,
): AsyncGenerator<RunEvent, Calibration> {
  const { stages = {}, task, horizon } = trained;
  const seen = (own: Dataset): Dataset => asSeenBy(driver.model, own, trained);
  const held = withKnown(
    { data: seen(holdout.data), cells: holdout.cells },
    holdout.truth,
    stages.known?.columns ?? [],
  );
  const asked = freed(stages, held, task).question;
  const drawing = { draws: DEFAULT_EXPERIMENT.draws, horizon, phase: "Calibrating", stream: "calibration draws" };
  const draws = yield* drawFree(driver, trained, asked, drawing);
  const truth = freed(stages, { data: seen(holdout.truth), cells: new Int32Array() }, task).question.data;
  const fitted = fitCalibration(truth, draws);
  const [before, after] = [draws, applyCalibration(fitted, asked.data, draws)].map(
    (own) => scoreDraws(truth, own).coverage ?? 0,
  );
  const text = `Calibration on ${fitted.cells} held-out cells multiplied the spread by about ${fitted.pooled.toFixed(2)}. There the 90% bands held ${percent(before)} before, and ${percent(after)} after.`;
  yield { type: "note", text };
  return { ...fitted, coverage: { before, after } };
}
