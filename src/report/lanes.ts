/** One column of one series along its time axis: where its rows lie, and which stretch of it to show. */
import { bisectLeft } from "d3";
import type { Axis } from "../chart/spec.ts";
import { mean } from "../numeric/summary.ts";
import type { Group } from "../table/dataset.ts";
import { positionFrom } from "../table/draws.ts";
import type { Filled } from "../table/filled.ts";

export interface Lane {
  filled: Filled;
  feature: number;
  group: Group;
  /** What its drawn values are. A backtest's stand beside the file's own, and not in their place. */
  drawn: "Filled" | "Forecast" | "Backtest" | "Generated";
}

/** Positions along a lane's axis, both ends included. */
export type Extent = [from: number, to: number];

/** A stretch is shown with this much of its surroundings on each side, and a forecast after this much history. */
const MARGIN = { rows: 20, lengths: 0.8 };
const HISTORY = { rows: 36, horizons: 3 };

const rowNumbers = new WeakMap<Filled, Float64Array>();

/** Each row's place along the axis: its time, or else its number. */
export function positionsOf(filled: Filled): Float64Array {
  if (filled.time) return filled.time.stamps;
  if (!rowNumbers.has(filled))
    rowNumbers.set(
      filled,
      new Float64Array(filled.rows).map((_, row) => row + 1),
    );
  return rowNumbers.get(filled) as Float64Array;
}

export function extentOfLane({ filled, group }: Lane): Extent {
  return [positionsOf(filled)[group.start], positionsOf(filled)[group.end - 1]];
}

export function nearestRow({ filled, group }: Lane, position: number): number {
  const x = positionsOf(filled);
  const after = Math.min(bisectLeft(x, position, group.start, group.end), group.end - 1);
  return after > group.start && position - x[after - 1] < x[after] - position ? after - 1 : after;
}

/** Rows `start` to `end` - 1, widened halfway to their neighbours. */
export function extentOfRows({ filled, group }: Lane, start: number, end: number): Extent {
  const x = positionsOf(filled);
  return [(x[Math.max(start - 1, group.start)] + x[start]) / 2, (x[end - 1] + x[Math.min(end, group.end - 1)]) / 2];
}

export function timeAxis({ time }: Filled, domain: Extent): Axis {
  if (time && time.step.unit !== "counter") return { scale: "time", domain };
  return { domain, whole: Number.isInteger(time?.step.size ?? 1) };
}

export function bandLabel({ share }: Filled): string {
  return `${Math.round(100 * share)}% band`;
}

export function around(lane: Lane, start: number, end: number): Extent {
  const margin = Math.max(MARGIN.rows, Math.round(MARGIN.lengths * (end - start)));
  return extentOfRows(lane, Math.max(start - margin, lane.group.start), Math.min(end + margin, lane.group.end));
}

/** All of a filled series, but of a forecast only the future and the rows that lead to it. */
export function openingExtent(lane: Lane): Extent {
  const { filled, group, drawn } = lane;
  if (drawn !== "Forecast" && drawn !== "Backtest") return extentOfLane(lane);
  const firstDrawn = Math.min(...filled.columns.map(({ rows }) => rows[positionFrom(rows, group.start)] ?? group.end));
  const ahead = Math.max(group.end - firstDrawn, 0);
  const history = drawn === "Forecast" ? Math.max(HISTORY.rows, HISTORY.horizons * ahead) : Math.ceil(ahead / 8);
  const x = positionsOf(filled);
  return ahead > 0 ? [x[Math.max(firstDrawn - history, group.start)], x[group.end - 1]] : extentOfLane(lane);
}

/** A series with how many of its values were drawn, half their mean band, and their mean doubt. */
export interface Ranked {
  lane: Lane;
  count: number;
  margin: number;
  doubt: number;
}

export function leastCertainFirst(lead: Omit<Lane, "group">): Ranked[] {
  const { rows, low, high, doubt } = lead.filled.columns[lead.feature];
  const all = lead.filled.groups.map((group) => {
    const [from, to] = [positionFrom(rows, group.start), positionFrom(rows, group.end)];
    const [lows, highs, doubts] = [low, high, doubt].map((own) => mean(own.subarray(from, to)));
    return { lane: { ...lead, group }, count: to - from, margin: (highs - lows) / 2, doubt: doubts };
  });
  return all.sort((a, b) => (b.doubt || 0) - (a.doubt || 0) || b.count - a.count);
}
