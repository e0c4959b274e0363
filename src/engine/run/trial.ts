/** Separates what a model may see from the truth it is scored on. Only the trial is ever handed to a run. */

import { LacunaError } from "../../errors.ts";
import { createRandom } from "../../numeric/random.ts";
import type { Question } from "../../prepare/stage.ts";
import { type Dataset, gapsOf, withoutCells } from "../../table/dataset.ts";
import { labelsOf, pickByClass, withoutLabels } from "../../table/labels.ts";
import { rowsAhead } from "../../table/rows-ahead.ts";
import { takeRows } from "../../table/windows.ts";
import { counted, listed } from "../../table/wording.ts";
import { MOST_DRAWS } from "../defaults.ts";
import { type Experiment, knownIn } from "../experiment.ts";
import { checkDraws, checkNewRows } from "../memory-limits.ts";
import { extendGroups, horizonCells, ORIGINS, sparesHorizon, splitForBacktest } from "./forecast-rows.ts";

export type { Question };

export interface Trial {
  training: Dataset;
  /** The training rows without the values that the user has marked as wrong, where there are any. The model learns from these. */
  trusted?: Dataset;
  /** The table's gaps, the rows after its end, or new rows. */
  main: Question;
  /** The file's own gaps with the hidden cells given back. It is drawn after all that is scored, and never fitted on. */
  restored?: Question;
  /** Forecasts from origins after the training rows, each with the row at which its horizon begins. */
  backtest: (Question & { origins: number[] }) | null;
}

export interface Withheld {
  /** Cells to hide, for imputation. */
  hidden?: Uint8Array;
  /** Whether a forecast keeps the file's last fifth out of training, to be scored. */
  backtest?: boolean;
  /** The share of each class whose labels are removed, for imputation. */
  labels?: number;
  /** Whether the filled table is wanted too, and not only the scores. */
  restores?: boolean;
}

const BACKTEST_SHARE = 0.2;
export const HELD_LABELS = 0.2;

function checkCount(value: number, most: number, what: string): void {
  if (Number.isInteger(value) && value >= 1 && value <= most) return;
  throw new LacunaError(`The ${what} cannot be ${value}; use a whole number from 1 to ${most}.`);
}

function blankRows(data: Dataset, rows: number): Dataset {
  const first = { ...data, rows: 1, groups: [{ name: data.groups[0].name, start: 0, end: 1 }] };
  const blank = extendGroups(first, rows - 1);
  return { ...blank, values: blank.values.fill(Number.NaN) };
}

export function holdOutLabels(data: Dataset, share: number, seed: number): Dataset {
  return withoutLabels(data, pickByClass(labelsOf(data), share, createRandom(seed).fork("labels")));
}

/** The question with the known columns' values written into its horizon, and no longer asked for. */
export function withKnown({ data, cells }: Question, truth: Dataset, known: string[]): Question {
  const isKnown = (cell: number): boolean =>
    known.includes(data.features[cell % data.features.length].name) && !Number.isNaN(truth.values[cell]);
  const values = data.values.slice();
  for (const cell of cells) if (isKnown(cell)) values[cell] = truth.values[cell];
  return { data: { ...data, values }, cells: cells.filter((cell) => !isKnown(cell)) };
}

function forecastTrial(
  data: Dataset,
  { horizon, draws }: Experiment,
  withheld: Withheld,
): { trial: Trial; truth: Dataset | null } {
  const backtests = withheld.backtest && data.groups.some((group) => sparesHorizon(group, horizon));
  const forecasts = Math.max(data.groups.length, backtests ? ORIGINS : 0);
  checkNewRows(horizon, forecasts, data.features.length, draws, "horizon");
  const extended = extendGroups(data, horizon);
  const main = { data: extended, cells: horizonCells(extended, horizon) };
  const split = withheld.backtest ? splitForBacktest(data, horizon, BACKTEST_SHARE) : null;
  if (!split) return { trial: { training: data, main, backtest: null }, truth: null };
  const { truth, ...backtest } = split.backtest;
  return {
    trial: { training: split.training, main, backtest: { ...backtest, cells: horizonCells(truth, horizon) } },
    truth,
  };
}

/** `truth` matches the scored question: the backtest's for a forecast, else the main one's. */
export function prepareTrial(
  data: Dataset,
  experiment: Experiment,
  withheld: Withheld = {},
): { trial: Trial; truth: Dataset | null } {
  const { task, horizon, rows, draws } = experiment;
  checkCount(draws, MOST_DRAWS, "number of draws");
  if (task === "generate") {
    checkCount(rows, 1e6, "number of rows");
    checkNewRows(rows, 1, data.features.length, draws, "number of rows");
    const blank = blankRows(data, rows);
    return { trial: { training: data, main: { data: blank, cells: gapsOf(blank) }, backtest: null }, truth: null };
  }
  if (task === "impute") {
    const taught = withheld.labels ? holdOutLabels(data, withheld.labels, experiment.seed) : data;
    const visible = withheld.hidden ? withoutCells(taught, withheld.hidden) : taught;
    const main = { data: visible, cells: gapsOf(visible) };
    checkDraws(main.cells.length, draws, withheld.hidden?.includes(1) ? "hide less" : "fill fewer columns at a time");
    const truth = withheld.hidden?.includes(1) ? data : null;
    const restored = truth && withheld.restores ? { restored: { data: taught, cells: gapsOf(taught) } } : {};
    return { trial: { training: visible, main, ...restored, backtest: null }, truth };
  }
  checkCount(horizon, 2000, "horizon");
  const known = knownIn(experiment);
  if (known.length === 0) return forecastTrial(data, experiment, withheld);
  const ahead = rowsAhead(data, known);
  if (ahead !== horizon)
    throw new LacunaError(
      `The file gives ${listed(known)} for ${counted(ahead, "row")} ahead, so the horizon must be ${ahead}.`,
    );
  const past = takeRows(
    data,
    data.groups.map((group) => ({ ...group, end: group.end - horizon })),
  );
  const { trial, truth } = forecastTrial(past, experiment, withheld);
  const main = withKnown({ data, cells: trial.main.cells }, data, known);
  const backtest = trial.backtest && truth && { ...trial.backtest, ...withKnown(trial.backtest, truth, known) };
  return { trial: { ...trial, main, backtest }, truth };
}
