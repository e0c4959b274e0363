/** Cells kept from the candidates, on which they are weighed and calibrated. The audit never scores these. */

import { hideCells } from "../../../mask/hide.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import { periodsOf } from "../../../prepare/periods.ts";
import { columnOf, type Dataset, gapsOf, withoutCells } from "../../../table/dataset.ts";
import { takeRows } from "../../../table/windows.ts";
import { reachOf } from "../../baselines/classical/history.ts";
import { canForecast, historyFor } from "./forecasters.ts";
import { teacherOf } from "./teacher.ts";

export interface Holdout {
  training: Dataset;
  /** The question: `cells` of `data`, whose answers are in `truth`. */
  data: Dataset;
  cells: Int32Array;
  truth: Dataset;
  /** How many independent forecasts it is worth. */
  evidence: number;
}

const HELD_SHARE = 0.1;
const MOST_HELD_CELLS = 6000;
const FEWEST_HELD_CELLS = 20;
const LATER_SHARE = 0.25;
const CELLS_PER_FORECAST = 20;
const ENOUGH_FORECASTS = 200;
const FEWEST_ROWS = 6;
const INDEPENDENT_COLUMNS = 3;
const MOST_ORIGINS = 96;
const MOST_FORECAST_CELLS = 30_000;

/** Null if the file has no gaps to imitate, or too few cells to spare. */
export function holdOutGaps(whole: Dataset, effort: number, random: Random): Holdout | null {
  if (!whole.values.some(Number.isNaN)) return null;
  const truth = teacherOf(whole, effort);
  const width = truth.features.length;
  const held = hideCells(truth, { kind: "like-gaps", share: HELD_SHARE }, random);
  const stripped = withoutCells(truth, held);
  const emptied = range(width).map((feature) => columnOf(stripped, feature).every(Number.isNaN));
  const training = withoutCells(
    truth,
    held.map((flag, cell) => (emptied[cell % width] ? 0 : flag)),
  );
  const cells = gapsOf(training).filter((cell) => !Number.isNaN(truth.values[cell]));
  if (cells.length < FEWEST_HELD_CELLS) return null;
  return {
    training,
    data: training,
    truth,
    cells: Int32Array.from(thin(cells, MOST_HELD_CELLS)),
    evidence: cells.length / CELLS_PER_FORECAST,
  };
}

/**
 * Forecasts from origins in the last quarter of each series; many series need spare only their last horizons. Null if the
 * rest is too short to learn from.
 */
export function holdOutFuture(whole: Dataset, horizon: number): Holdout | null {
  const width = whole.features.length;
  const enough = (ENOUGH_FORECASTS * horizon) / whole.groups.length;
  const earlier = whole.groups.map((group) => {
    const later = Math.max(Math.round(Math.min(LATER_SHARE * (group.end - group.start), enough)), horizon);
    return { ...group, end: group.end - later >= group.start + FEWEST_ROWS ? group.end - later : group.end };
  });
  const training = takeRows(whole, earlier);
  const history = Math.max(historyFor(whole, horizon), reachOf(periodsOf(whole)));
  const stretches = whole.groups.flatMap((group, index) =>
    range(Math.max(0, group.end - horizon - earlier[index].end + 1)).map((offset) => {
      const origin = earlier[index].end + offset;
      return { ...group, start: Math.max(group.start, origin - history), end: origin + horizon };
    }),
  );
  const taught = range(width).every((feature) => !columnOf(training, feature).every(Number.isNaN));
  if (stretches.length === 0 || !taught || (canForecast(whole, horizon) && !canForecast(training, horizon)))
    return null;
  const truth = takeRows(
    whole,
    thin(
      stretches,
      Math.min(
        Math.max(MOST_ORIGINS, whole.groups.length),
        Math.max(8, Math.floor(MOST_FORECAST_CELLS / (horizon * width))),
      ),
    ),
  );
  const future = new Uint8Array(truth.values.length);
  for (const { end } of truth.groups) future.fill(1, (end - horizon) * width, end * width);
  const data = withoutCells(truth, future);
  const cells = gapsOf(data).filter((cell) => !Number.isNaN(truth.values[cell]));
  const evidence =
    Math.min((whole.rows - training.rows) / horizon, truth.groups.length) * Math.min(width, INDEPENDENT_COLUMNS);
  return cells.length < FEWEST_HELD_CELLS ? null : { training, data, cells, truth, evidence };
}
