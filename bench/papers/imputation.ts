/** What the benchmarks of CSDI and its relatives share: their data, and scores on hidden cells. */
import { normalisedCrps } from "../../src/audit/quantile-crps.ts";
import { hideCells } from "../../src/mask/hide.ts";
import type { MaskSpec } from "../../src/mask/spec.ts";
import { createRandom } from "../../src/numeric/random.ts";
import { mean, median, range } from "../../src/numeric/summary.ts";
import { type Dataset, gapsOf, withoutCells } from "../../src/table/dataset.ts";
import { drawsAt } from "../../src/table/draws.ts";
import { takeRows } from "../../src/table/windows.ts";
import { firstRows, fitAndFill, type Run, readSeries, standardised } from "./common.ts";
import type { PaperRow } from "./row.ts";

export interface Split {
  training: Dataset;
  truth: Dataset;
}

type Measure = "MAE" | "RMSE" | "CRPS";

export interface Comparison extends Split {
  setting: string;
  mask: MaskSpec;
  draws: number;
  ours: Run;
  ablation: { label: string; changes: Run["changes"] };
  paper: Partial<Record<Measure, number | null>>;
  differences: string;
}

const [HOURS, TRAINING_STAYS] = [48, 800];

/** PhysioNet 2012 in z-scores: the first 800 stays, and some of the last. */
export function physionet(folder: string, testStays: number): Split {
  const file = readSeries(folder, "labelled/physionet2012_hourly.csv", ["record_id", "hour", "in_hospital_death"]);
  const stays = range(file.rows / HOURS).map((stay) => ({
    name: `${stay}`,
    start: stay * HOURS,
    end: (stay + 1) * HOURS,
  }));
  const data = standardised(file, takeRows(file, stays.slice(0, TRAINING_STAYS)));
  return { training: takeRows(data, stays.slice(0, TRAINING_STAYS)), truth: takeRows(data, stays.slice(-testStays)) };
}

/** ETTh1 in its own units: the usual training year, and days spread over the usual test months. */
export function etth1(folder: string, testDays: number): Split {
  const file = readSeries(folder, "series/ETTh1.csv", ["date"]);
  const starts = range(testDays).map((day) => 11_520 + 24 * Math.floor((120 * day) / testDays));
  const days = starts.map((start) => ({ name: `${start}`, start, end: start + 24 }));
  return { training: firstRows(file, 8640), truth: takeRows(file, days) };
}

/** A model, its ablation and linear interpolation on the same hidden cells. Errors are those of the median draw. */
export async function* compareImputers(comparison: Comparison): AsyncGenerator<PaperRow> {
  const { training, truth, setting, ours, ablation, differences } = comparison;
  const data = withoutCells(truth, hideCells(truth, comparison.mask, createRandom(1)));
  const cells = gapsOf(data).filter((cell) => !Number.isNaN(truth.values[cell]));
  const score = async (run: Run): Promise<Record<Measure, number>> => {
    const { draws } = await fitAndFill(run, training, {
      task: "impute",
      horizon: 0,
      data,
      cells,
      draws: comparison.draws,
    });
    const errors = Array.from(cells, (cell, at) => Math.abs(median(drawsAt(draws, at)) - truth.values[cell]));
    const RMSE = Math.sqrt(mean(errors.map((error) => error ** 2)));
    return { MAE: mean(errors), RMSE, CRPS: normalisedCrps(truth, draws) ?? Number.NaN };
  };
  const own = await score(ours);
  const ablated = await score({ ...ours, changes: { ...ours.changes, ...ablation.changes } });
  const linear = await score({ id: "linear", preset: "quick" });
  const measures = Object.keys(comparison.paper) as Measure[];
  for (const measure of measures) {
    yield {
      setting,
      measure,
      ours: own[measure],
      baseline: { label: "linear", value: linear[measure] },
      ablation: { label: ablation.label, value: ablated[measure] },
      paper: comparison.paper[measure] ?? null,
      differences: measure === measures.at(-1) ? differences : undefined,
    };
  }
}
