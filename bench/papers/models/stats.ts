/** StaTS on ETTh1, 168 rows to 192, with the paper's split of 12, 4 and 4 months (its Tables 2 and 3). */
import { pairDistanceOfSorted, scoreDraws } from "../../../src/audit/scores.ts";
import type { FillRequest } from "../../../src/models/contract.ts";
import { mean, range, sorted } from "../../../src/numeric/summary.ts";
import { type Dataset, gapsOf } from "../../../src/table/dataset.ts";
import { type Draws, drawsAt } from "../../../src/table/draws.ts";
import { takeRows } from "../../../src/table/windows.ts";
import { firstRows, fitAndFill, type Run, readSeries, standardised } from "../common.ts";
import type { PaperRow } from "../row.ts";

const MONTH = 30 * 24;
const [HISTORY, HORIZON, STRIDE] = [168, 192, 25];

/** The paper's CRPS is the plain ensemble form, and its point forecast is the mean. */
function scoresOf(truth: Dataset, draws: Draws): { crps: number; mse: number; coverage: number } {
  const cells = Array.from(draws.cells, (cell, at) => {
    const [values, actual] = [sorted(drawsAt(draws, at)), truth.values[cell]];
    const crps =
      mean(values.map((value) => Math.abs(value - actual))) - pairDistanceOfSorted(values) / values.length ** 2;
    return { crps, squared: (mean(values) - actual) ** 2 };
  });
  const coverage = scoreDraws(truth, draws).coverage ?? 0;
  return { crps: mean(cells.map(({ crps }) => crps)), mse: mean(cells.map(({ squared }) => squared)), coverage };
}

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const file = readSeries(folder, "series/ETTh1.csv", ["date"]);
  const data = standardised(file, firstRows(file, 12 * MONTH));
  const origins = range(Math.floor((4 * MONTH - HORIZON) / STRIDE) + 1).map((at) => 16 * MONTH + at * STRIDE);
  const truth = takeRows(
    data,
    origins.map((origin) => ({ name: `${origin}`, start: origin - HISTORY, end: origin + HORIZON })),
  );
  const ahead = (cell: number): boolean => Math.floor(cell / data.features.length) % (HISTORY + HORIZON) >= HISTORY;
  const asked = { ...truth, values: truth.values.map((value, cell) => (ahead(cell) ? Number.NaN : value)) };
  const request: FillRequest = { task: "forecast", horizon: HORIZON, data: asked, cells: gapsOf(asked), draws: 100 };
  const score = async (run: Run, months: number): Promise<ReturnType<typeof scoresOf> & { fitSeconds: number }> => {
    const { draws, fitSeconds } = await fitAndFill(run, firstRows(data, months * MONTH), request);
    return { ...scoresOf(truth, draws), fitSeconds };
  };
  const stats = (changes: Run["changes"]): ReturnType<typeof score> =>
    score({ id: "stats", preset: "paper", changes: { validation: 0.25, ...changes } }, 16);

  const [ours, ridge] = [await stats({}), await score({ id: "ridge", preset: "quick" }, 12)];
  const setting = "ETTh1, 168 to 192";
  const differences = `One run of 6,000 steps, not three of 50 epochs; every ${STRIDE}th test window.`;
  yield {
    setting,
    measure: "CRPS",
    ours: ours.crps,
    baseline: { label: "ridge", value: ridge.crps },
    paper: 0.3491,
    differences,
  };
  yield { setting, measure: "MSE", ours: ours.mse, baseline: { label: "ridge", value: ridge.mse }, paper: 0.4921 };
  yield {
    setting,
    measure: "share in the 90% band",
    ours: ours.coverage,
    baseline: { label: "ridge", value: ridge.coverage },
    paper: null,
  };
  yield { setting, measure: "seconds of training", ours: ours.fitSeconds, paper: null };

  const short = { steps: 10, trainSteps: 3000 };
  const [learned, linear] = [await stats(short), await stats({ ...short, learnSchedule: false })];
  yield {
    setting: `${setting}, T = 10`,
    measure: "CRPS",
    ours: learned.crps,
    ablation: { label: "linear schedule", value: linear.crps },
    paper: null,
    differences: `${(100 * (1 - learned.crps / linear.crps)).toFixed(1)}% lower after 3,000 steps. The paper compares on ETTm1: 0.3122 against 0.5031.`,
  };
}
