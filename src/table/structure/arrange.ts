/** Orders the file's rows by series and time, and merges the rows of a long layout. */

import type { DataKind, Group } from "../dataset.ts";
import { minimumRows } from "../limits.ts";
import { isFirstEdition } from "../options.ts";
import type { Arrangement, Column, Reading, Structure, TableTime } from "../table.ts";
import { hour } from "../time/calendar.ts";
import { findStep, nearClockChange } from "../time/step.ts";
import { counted, listed } from "../wording.ts";
import { withAbsentRows } from "./absent.ts";
import { keysOf } from "./keys.ts";
import { blankSeries } from "./unfilled.ts";

export function textAt({ levels, values }: Column, row: number): string {
  return Number.isNaN(values[row]) ? "" : (levels?.[values[row]] ?? String(values[row]));
}

function directionOf(series: number[][], stamps: Float64Array): Arrangement["order"] {
  let [up, down] = [0, 0];
  for (const rows of series) {
    for (let at = 1; at < rows.length; at++) {
      const pause = stamps[rows[at]] - stamps[rows[at - 1]];
      if (pause > 0) up++;
      else if (pause < 0 && !(pause >= -hour && nearClockChange(stamps[rows[at]]))) down++;
    }
  }
  return down === 0 ? "oldest-first" : up <= down / 50 ? "newest-first" : "unsorted";
}

/** A row with no time, or in the hour that repeats when clocks go back, stays after the row before it. */
function settleStamps(series: number[][], time: TableTime, ordered: boolean, notes: string[]): Float64Array {
  const stamps = time.stamps.slice();
  const local = time.calendar && !time.zoned && ordered;
  const anyStamp = stamps.find((stamp) => !Number.isNaN(stamp)) ?? 0;
  let [timeless, changed] = [0, false];
  for (const rows of series) {
    let previous = stamps[rows.find((row) => !Number.isNaN(stamps[row])) ?? -1] ?? anyStamp;
    for (const row of rows) {
      const back = local && stamps[row] < previous && previous - stamps[row] <= hour && nearClockChange(stamps[row]);
      changed ||= back;
      if (Number.isNaN(stamps[row])) timeless++;
      if (back || Number.isNaN(stamps[row])) stamps[row] = previous;
      previous = stamps[row];
    }
  }
  if (timeless > 0) notes.push(`${counted(timeless, "row")} without a time stayed beside the neighbouring row.`);
  if (changed) notes.push("An hour repeats where the clocks go back; its rows keep the file's order.");
  return stamps;
}

function noteShape({ groups, order }: Arrangement, { ids, long }: Structure, repeats: number, notes: string[]): void {
  if (long) notes.push(`Read as a long layout: each name in ${listed([long.variable.name])} is a variable.`);
  else if (order === "newest-first")
    notes.push("The rows run newest first; they are modelled in time order and written back in theirs.");
  else if (order === "unsorted")
    notes.push("The rows are not in time order; they are modelled sorted and written back in their own order.");
  if (repeats > 0) notes.push(`${counted(repeats, "row")} with the same time as another kept the file's order.`);
  if (ids.length === 0) return;
  notes.push(`${groups.length.toLocaleString("en-US")} series, told apart by ${listed(ids.map(({ name }) => name))}.`);
  const longest = groups.reduce((most, { start, end }) => Math.max(most, end - start), 0);
  const enough = Math.max(minimumRows + 1, Math.min(24, longest / 2));
  const short = groups.filter(({ start, end }) => end - start < enough).map(({ name }) => name);
  if (short.length > 0)
    notes.push(`Short series, with fewer than ${Math.ceil(enough)} rows to go on: ${listed(short)}.`);
}

/** The rows of each series that is modelled. */
function seriesOf(
  columns: Column[],
  { time, ids, label }: Structure,
  kind: DataKind,
  reading: Reading,
): { series: number[][]; blank: number } {
  const rows = columns[0].values.length;
  const { keys, count } = keysOf(
    ids.map(({ values }) => values),
    rows,
  );
  const whole = kind === "table" || isFirstEdition(reading.options);
  // Devices list their settings in rows above the first reading.
  const settings = whole || !time?.calendar ? 0 : time.stamps.findIndex((stamp) => !Number.isNaN(stamp));
  const first = settings > 1 ? settings : 0;
  if (first > 0) reading.notes.push(`The ${counted(first, "row")} above the first time stay as they are.`);
  const all = Array.from({ length: count }, (): number[] => []);
  for (let row = first; row < rows; row++) all[keys[row]].push(row);
  const series = all.filter(({ length }) => length > 0);
  // A series with a label still counts among its class.
  if (whole || series.length < 2 || label) return { series, blank: 0 };
  const modelled = columns.filter(({ role }) => role === "value");
  const measured = modelled.filter(({ style }) => style);
  if (measured.length === 0) return { series, blank: 0 };
  const blank = blankSeries(
    series.map(([row]) => nameOf(ids, row)),
    (at) => measured.some(({ values }) => series[at].some((row) => !Number.isNaN(values[row]))),
    measured.map(({ name }) => name),
    reading,
  );
  return { series: series.filter((_, at) => !blank.left.has(at)), blank: blank.count };
}

function nameOf(ids: Column[], row: number): string {
  return ids.map((id) => textAt(id, row)).join(" / ");
}

export function arrange(columns: Column[], width: number, structure: Structure, reading: Reading): Arrangement {
  const rows = columns[0].values.length;
  const { time, ids, label, long } = structure;
  const kind = reading.options.dataKind ?? (time || (ids.length > 0 && !long) ? "series" : "table");
  const { series, blank } = seriesOf(columns, structure, kind, reading);

  const order = time ? directionOf(series, time.stamps) : "oldest-first";
  if (order === "newest-first") for (const members of series) members.reverse();
  const stamps = time ? settleStamps(series, time, order !== "unsorted", reading.notes) : new Float64Array(rows);
  const rowOf = new Int32Array(rows).fill(-1);
  const sources: number[] = [];
  let repeats = 0;
  let groups = series.map((members): Group => {
    if (order !== "oldest-first") members.sort((a, b) => stamps[a] - stamps[b]);
    const start = sources.length;
    members.forEach((row, at) => {
      const same = at > 0 && stamps[row] === stamps[members[at - 1]];
      if (!(same && long)) sources.push(row);
      if (same && !long && time?.stamps[row] === stamps[row]) repeats++;
      rowOf[row] = sources.length - 1;
    });
    const labelled = label && ids.length > 0 ? members.find((row) => !Number.isNaN(label.values[row])) : undefined;
    return {
      name: nameOf(ids, members[0]),
      start,
      end: sources.length,
      ...(label && labelled !== undefined && { label: textAt(label, labelled) }),
    };
  });
  if (kind === "table" || groups.length === 0) groups = [{ name: "", start: 0, end: sources.length }];

  let arrangement: Arrangement = {
    kind,
    rows: sources.length,
    groups,
    time: null,
    rowOf,
    sourceOf: Int32Array.from(sources),
    order,
    regular: true,
    absentRows: 0,
    blankSeries: blank,
  };
  if (kind === "table") return arrangement;
  noteShape(arrangement, structure, repeats, reading.notes);
  if (time) {
    const sorted = Float64Array.from(sources, (row) => stamps[row]);
    const { step, regular } = findStep(sorted, groups, time.calendar);
    arrangement = withAbsentRows({ ...arrangement, regular }, { stamps: sorted, step }, time, width, reading);
  }
  return arrangement;
}
