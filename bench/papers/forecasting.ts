/** The long-horizon protocol: a split in time, z-scores of the training rows, and forecasts from the test rows. */

import { scoreDraws } from "../../src/audit/scores.ts";
import type { FillRequest } from "../../src/models/contract.ts";
import { pairDistanceOfSorted } from "../../src/numeric/crps.ts";
import { mean, range, sorted } from "../../src/numeric/summary.ts";
import { type Dataset, gapsOf } from "../../src/table/dataset.ts";
import { type Draws, drawsAt } from "../../src/table/draws.ts";
import { takeRows } from "../../src/table/windows.ts";
import { firstRows, fitAndFill, type Run, readSeries, standardised } from "./common.ts";

export interface Split {
  data: Dataset;
  /** The rows at which training, validation and testing end. */
  ends: [training: number, validation: number, test: number];
}

function splitAt(file: Dataset, ends: Split["ends"]): Split {
  return { data: standardised(file, firstRows(file, ends[0])), ends };
}

/** 12, 4 and 4 months. */
export function etth1(folder: string): Split {
  const month = 30 * 24;
  return splitAt(readSeries(folder, "series/ETTh1.csv", ["date"]), [12 * month, 16 * month, 20 * month]);
}

/** 70%, 10% and 20% of the rows. */
export function splitByShares(file: Dataset): Split {
  return splitAt(file, [Math.floor(0.7 * file.rows), file.rows - Math.floor(0.2 * file.rows), file.rows]);
}

export interface ForecastTest extends Split {
  /** One group for each origin: its history, then its horizon. */
  truth: Dataset;
  request: FillRequest;
}

/** Forecasts from every `stride`-th test row. */
export function forecastTest(
  split: Split,
  { history, horizon, stride, draws }: Record<"history" | "horizon" | "stride" | "draws", number>,
): ForecastTest {
  const [, first, end] = split.ends;
  const origins = range(Math.floor((end - first - horizon) / stride) + 1).map((at) => first + at * stride);
  const truth = takeRows(
    split.data,
    origins.map((origin) => ({ name: `${origin}`, start: origin - history, end: origin + horizon })),
  );
  return { ...split, truth, request: forecastRequest(truth, horizon, draws) };
}

/** Asks for the last `horizon` rows of every group. */
export function forecastRequest(truth: Dataset, horizon: number, draws: number): FillRequest {
  const width = truth.features.length;
  const data = { ...truth, values: truth.values.slice() };
  for (const { end } of truth.groups) data.values.fill(Number.NaN, (end - horizon) * width, end * width);
  return { task: "forecast", horizon, data, cells: gapsOf(data), draws };
}

export type ForecastScores = Record<"crps" | "mse" | "mae" | "coverage", number>;

/** The papers' CRPS is the plain ensemble form, and their point forecast is the mean. */
export function forecastScores(truth: Dataset, draws: Draws): ForecastScores {
  const cells = Array.from(draws.cells, (cell, at) => {
    const [values, actual] = [sorted(drawsAt(draws, at)), truth.values[cell]];
    const crps =
      mean(values.map((value) => Math.abs(value - actual))) - pairDistanceOfSorted(values) / values.length ** 2;
    return { crps, error: mean(values) - actual };
  });
  return {
    crps: mean(cells.map(({ crps }) => crps)),
    mse: mean(cells.map(({ error }) => error ** 2)),
    mae: mean(cells.map(({ error }) => Math.abs(error))),
    coverage: scoreDraws(truth, draws).coverage ?? 0,
  };
}

export type ScoredRun = ForecastScores & { fitSeconds: number };

async function scoreOnRows({ data, truth, request }: ForecastTest, run: Run, rows: number): Promise<ScoredRun> {
  const { draws, fitSeconds } = await fitAndFill(run, firstRows(data, rows), request);
  return { ...forecastScores(truth, draws), fitSeconds };
}

/** For a model with the setting `validation`, which is made to hold out exactly the split's validation rows. */
export function scoreForecaster(test: ForecastTest, run: Run): Promise<ScoredRun> {
  const [training, validation] = test.ends;
  return scoreOnRows(test, { ...run, changes: { validation: 1 - training / validation, ...run.changes } }, validation);
}

/** A baseline sees the training rows alone. */
export function scoreBaseline(test: ForecastTest, id = "ridge"): Promise<ScoredRun> {
  return scoreOnRows(test, { id, preset: "quick" }, test.ends[0]);
}
