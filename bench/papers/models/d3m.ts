/** D3M's Constant-Sqrt variant: imputing PhysioNet 2012, and forecasting exchange rates. */
import { crpsSum, normalisedCrps } from "../../../src/audit/quantile-crps.ts";
import { range } from "../../../src/numeric/summary.ts";
import { gapsOf, withoutCells } from "../../../src/table/dataset.ts";
import { takeRows } from "../../../src/table/windows.ts";
import { firstRows, fitAndFill, type Run, readSeries } from "../common.ts";
import { compareImputers, physionet } from "../imputation.ts";
import type { PaperRow } from "../row.ts";

const [TRAINING_DAYS, HISTORY, HORIZON, ORIGINS] = [6071, 24, 30, 5];
const ours: Run = { id: "d3m", preset: "quick", changes: { masking: "random", trainSteps: 600 } };
const ablation = { label: "DDPM in 10 steps", changes: { process: "ddpm" } };

async function* forecasts(folder: string): AsyncGenerator<PaperRow> {
  const file = readSeries(folder, "series/exchange_rate.csv", ["day"]);
  const origins = range(ORIGINS).map((at) => TRAINING_DAYS + at * HORIZON);
  const truth = takeRows(
    file,
    origins.map((origin) => ({ name: `${origin}`, start: origin - HISTORY, end: origin + HORIZON })),
  );
  const ahead = (cell: number): boolean => Math.floor(cell / file.features.length) % (HISTORY + HORIZON) >= HISTORY;
  const data = withoutCells(
    truth,
    Uint8Array.from(truth.values, (_, cell) => +ahead(cell)),
  );
  const request = { task: "forecast", horizon: HORIZON, data, cells: gapsOf(data), draws: 19 } as const;
  const scores: number[][] = [];
  for (const run of [
    ours,
    { ...ours, changes: { ...ours.changes, ...ablation.changes } },
    { id: "last-value", preset: "quick" } as const,
  ]) {
    const { draws } = await fitAndFill(run, firstRows(file, TRAINING_DAYS), request);
    scores.push([normalisedCrps, crpsSum].map((score) => score(truth, draws) ?? Number.NaN));
  }
  const differences =
    "The quick preset cut to 600 steps, diffusing changes and not values; 19 draws, not 100; five origins after day 6,071; one run, not three.";
  for (const [at, measure] of ["CRPS", "CRPS-sum"].entries()) {
    yield {
      setting: "Exchange, 30 days ahead",
      measure,
      ours: scores[0][at],
      ablation: { label: ablation.label, value: scores[1][at] },
      baseline: { label: "last value", value: scores[2][at] },
      ...(measure === "CRPS" ? { paper: null } : { paper: 0.005, differences }),
    };
  }
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  yield* compareImputers({
    ...physionet(folder, 8),
    setting: "PhysioNet, 50% hidden",
    mask: { kind: "point", share: 0.5 },
    draws: 9,
    ours,
    ablation,
    paper: { RMSE: 0.615, CRPS: 0.327 },
    differences:
      "The quick preset cut to 600 steps; 9 draws, not 100; 800 stays to train and 8 to test; 37 variables, not 35; one run, not three.",
  });
  yield* forecasts(folder);
}
