/** The data sets on which forecasts are made: groups of a history followed by empty rows. */
import { clamp, range } from "../../numeric/summary.ts";
import type { Dataset, Group } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import { nextStamps } from "../../table/time/continue.ts";
import { takeRows } from "../../table/windows.ts";

export interface Backtest {
  /** Each group is one origin's history and horizon; `data` has the horizon empty. */
  data: Dataset;
  truth: Dataset;
  /** Per group, the row of the source at which its horizon begins. */
  origins: number[];
}

export const ORIGINS = 24;
/** A short forecast of few columns is made from more origins, to score about this many cells. */
const FEWEST_CELLS = 96;
const HISTORY_ROWS = 1024;

/** The cells of each group's last `horizon` rows. */
export function horizonCells(data: Dataset, horizon: number): Int32Array {
  const width = data.features.length;
  return Int32Array.from(
    data.groups.flatMap(({ end }) => range(horizon * width).map((at) => (end - horizon) * width + at)),
  );
}

function withEmptyHorizons(data: Dataset, horizon: number): Dataset {
  const values = data.values.slice();
  for (const cell of horizonCells(data, horizon)) values[cell] = Number.NaN;
  return { ...data, values };
}

/** Appends `horizon` empty rows to each group, their time stamps continued. */
export function extendGroups(data: Dataset, horizon: number): Dataset {
  const longer = data.groups.map((group) => ({ ...group, end: group.end + horizon }));
  const extended = withEmptyHorizons(takeRows(data, longer), horizon);
  data.groups.forEach(({ end }, index) => {
    if (data.time)
      extended.time?.stamps.set(nextStamps(data.time, end - 1, horizon), extended.groups[index].end - horizon);
  });
  return extended;
}

export function sparesHorizon({ start, end }: Group, horizon: number): boolean {
  return end - start >= 4 * horizon + 16;
}

/**
 * Keeps the last `share` of each group out of training and forecasts it from rolling origins. Null when no group
 * is long enough to spare a horizon.
 */
export function splitForBacktest(
  data: Dataset,
  horizon: number,
  share: number,
): { training: Dataset; backtest: Backtest } | null {
  const cutOf = (group: Group): number =>
    sparesHorizon(group, horizon)
      ? group.end - Math.max(Math.round(share * (group.end - group.start)), horizon)
      : group.end;
  const possible = data.groups.flatMap((group) =>
    range(Math.max(group.end - horizon - cutOf(group) + 1, 0)).map((offset) => ({
      group,
      origin: cutOf(group) + offset,
    })),
  );
  if (possible.length === 0) return null;
  const count = Math.min(
    Math.max(ORIGINS, Math.floor(FEWEST_CELLS / (horizon * data.features.length))),
    possible.length,
  );
  const chosen = range(count).map(
    (index) => possible[Math.floor((index * (possible.length - 1)) / Math.max(count - 1, 1))],
  );
  const truth = takeRows(
    data,
    chosen.map(({ group, origin }) => ({
      ...group,
      start: clamp(origin - HISTORY_ROWS, group.start, origin),
      end: origin + horizon,
    })),
  );
  return {
    training: takeRows(
      data,
      data.groups.map((group) => ({ ...group, end: cutOf(group) })),
    ),
    backtest: { data: withEmptyHorizons(truth, horizon), truth, origins: chosen.map(({ origin }) => origin) },
  };
}

/** Adds `extra` rows to each group, which makes its empty tail `horizon` rows long. */
export function lengthenHorizon(data: Dataset, horizon: number, extra: number): { data: Dataset; cells: Int32Array } {
  const longer = extendGroups(data, extra);
  return { data: longer, cells: horizonCells(longer, horizon) };
}

/** The start of each group's forecast, as the answer to `cells`. */
export function shortenHorizon({ values, count, point }: Draws, cells: Int32Array, groups: number): Draws {
  const startOf = (all: Float64Array, each: number): Float64Array => {
    const [drawn, kept] = [all.length / groups, (cells.length * each) / groups];
    return Float64Array.from(
      { length: cells.length * each },
      (_, at) => all[Math.floor(at / kept) * drawn + (at % kept)],
    );
  };
  return { cells, count, values: startOf(values, count), ...(point && { point: startOf(point, 1) }) };
}
