/** Cells kept from the candidates, on which they are weighed and calibrated. The audit never scores these. */

import { range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import { periodsOf } from "../../../prepare/periods.ts";
import { columnOf, type Dataset, gapsOf, withoutCells } from "../../../table/dataset.ts";
import { takeRows } from "../../../table/windows.ts";
import { reachOf } from "../../baselines/classical/history.ts";
import { canForecast, historyFor } from "./forecasters.ts";

export interface Holdout {
  training: Dataset;
  /** The question: `cells` of `data`, whose answers are in `truth`. */
  data: Dataset;
  cells: Int32Array;
  truth: Dataset;
  /** How many independent forecasts it is worth. */
  evidence: number;
}

const FEWEST_HELD_CELLS = 20;
const LATER_SHARE = 0.25;
const ENOUGH_FORECASTS = 200;
const FEWEST_ROWS = 6;
const INDEPENDENT_COLUMNS = 3;
const MOST_ORIGINS = 96;
const MOST_FORECAST_CELLS = 20_000;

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
