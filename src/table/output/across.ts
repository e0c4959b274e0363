/** A result for a file with time across its columns, laid out as that file's plain table so that one writer serves both. */
import { range } from "../../numeric/summary.ts";
import type { Dataset } from "../dataset.ts";
import { type Draws, drawsAt, positionOf } from "../draws.ts";
import { fieldCount, rawField, recordEnd, recordStart } from "../grid/grid.ts";
import { quoteField } from "../grid/quote.ts";
import { scan } from "../grid/scan.ts";
import { checkCells } from "../limits.ts";
import type { Across, Column, Table } from "../table.ts";
import { nextStamps } from "../time/continue.ts";
import { nameAt } from "../time/timeline.ts";
import { checkMatches } from "./plan.ts";

export interface Result {
  table: Table;
  data: Dataset;
  draws: Draws;
  /** Once it is laid out anew: for each of its cells, the cell of the first data set, or -1. */
  origin?: Int32Array;
}

/** A column of the output: one of the file's, or a new one. `step` is its place in each series, or -1. */
interface Slot {
  column: Column;
  fresh: boolean;
  step: number;
}

function freshSlot(like: Column, name: string, step: number, rows: number): Slot {
  const values = new Float64Array(rows).fill(Number.NaN);
  return { column: { ...like, name, values, missing: rows }, fresh: true, step };
}

/** The table cut down to, or widened by, these columns. Each of `lines` is a row: a record of the file, or new cells. */
function retyped(table: Table, slots: Slot[], lines: string[][] | null, whole: boolean): Table {
  const { grid, layout } = table;
  const spaced = grid.separator === " ";
  const cell = (text: string): string => (text === "" && spaced ? "NA" : quoteField(text, grid.separator));
  const lineOf = (record: number): string => {
    const quotes = rawField(grid, record, 0).startsWith('"') && record === layout.header;
    const fields = slots.map(({ column, fresh }) => {
      if (fresh) return record === layout.header ? quoteField(column.name, grid.separator, quotes) : cell("");
      const raw = rawField(grid, record, column.index);
      return spaced && !raw.trim()
        ? "NA"
        : spaced && !/^\s*"/.test(raw) && /\S\s+\S/.test(raw)
          ? cell(raw.trim())
          : raw;
    });
    const beyond = range(whole ? Math.max(0, fieldCount(grid, record) - table.columns.length) : 0);
    return [...fields, ...beyond.map((at) => rawField(grid, record, table.columns.length + at))].join(grid.separator);
  };
  const own = new Set([layout.header, layout.units, ...layout.records]);
  const top = [layout.header, layout.units].filter((record) => record !== null);
  const newline = /\r\n|\r|\n/.exec(grid.text)?.[0] ?? "\n";
  const rows = lines?.map((cells) => cells.map(cell).join(grid.separator));
  const text = whole
    ? range(grid.records).map((record) => {
        const [end, next] = [recordEnd(grid, record), recordStart(grid, record + 1)];
        return own.has(record)
          ? lineOf(record) + grid.text.slice(end, next)
          : grid.text.slice(recordStart(grid, record), next);
      })
    : [...top.map(lineOf), ...(rows ?? [...layout.records].map(lineOf))].map((line) => line + newline);
  const count = rows?.length ?? table.rows;
  const placed = {
    header: layout.header === null ? null : 0,
    units: layout.units === null ? null : 1,
    records: Int32Array.from(range(count), (row) => top.length + row),
  };
  return {
    ...table,
    rows: count,
    grid: scan(text.join(""), grid.separator),
    layout: { ...layout, ...(!whole && placed), names: slots.map(({ column }) => column.name) },
    columns: slots.map(({ column }, index) => ({ ...column, index })),
    dates: table.dates.flatMap((part) => {
      const column = slots.findIndex((slot) => !slot.fresh && slot.column.index === part.column);
      return column < 0 ? [] : [{ ...part, column }];
    }),
  };
}

/** `seriesOf` gives the series of the data set in each row of the table, or -1. */
function flattened(
  { table, data, draws }: Result,
  slots: Slot[],
  seriesOf: number[],
  lenders: Table["lenders"],
): Result {
  const timed = slots.flatMap(({ step }, column) => (step < 0 ? [] : [{ step, column }]));
  checkCells(table.rows * timed.length, "The result");
  const features = timed.map(({ column }) => ({ feature: data.features[0], column, level: null }));
  const positions = new Int32Array(data.rows).fill(-1);
  draws.cells.forEach((cell, position) => {
    positions[cell] = position;
  });
  const values = new Float64Array(table.rows * timed.length).fill(Number.NaN);
  const origin = new Int32Array(values.length).fill(-1);
  const [cells, from]: number[][] = [[], []];
  seriesOf.forEach((series, row) => {
    const { start, end } = data.groups[series] ?? { start: 0, end: 0 };
    timed.forEach(({ step }, at) => {
      if (start + step >= end) return;
      values[row * timed.length + at] = data.values[start + step];
      origin[row * timed.length + at] = start + step;
      if (positions[start + step] < 0) return;
      cells.push(row * timed.length + at);
      from.push(positions[start + step]);
    });
  });
  const drawn = new Float64Array(cells.length * draws.count);
  for (const [at, position] of from.entries()) drawn.set(drawsAt(draws, position), at * draws.count);
  const moved = (marked: Int32Array): Int32Array =>
    Int32Array.from(cells.filter((cell) => positionOf(marked, origin[cell]) >= 0));
  const point = draws.point && Float64Array.from(from, (position) => draws.point?.[position] ?? Number.NaN);
  const keptEmpty = draws.keptEmpty && moved(draws.keptEmpty);
  const edits = Object.fromEntries(Object.entries(draws.edits ?? {}).map(([edit, marked]) => [edit, moved(marked)]));
  const [rows, own] = [table.rows, Int32Array.from(range(table.rows))];
  const groups = [{ name: "", start: 0, end: rows }];
  const arrangement = {
    ...table.arrangement,
    kind: "table" as const,
    order: "oldest-first" as const,
    rows,
    groups,
    time: null,
    rowOf: own,
    sourceOf: own,
  };
  return {
    table: {
      ...table,
      across: null,
      lenders,
      features,
      arrangement,
      options: { ...table.options, addAbsentRows: false },
    },
    data: { kind: "table", rows, features: features.map(({ feature }) => feature), values, groups, time: null },
    draws: { ...draws, cells: Int32Array.from(cells), values: drawn, keptEmpty, point, edits },
    origin,
  };
}

function slotsOf({ columns }: Table, { byTime }: Across): Slot[] {
  const steps = new Map(byTime.map((index, step) => [index, step]));
  return columns.map((column) => ({ column, fresh: false, step: steps.get(column.index) ?? -1 }));
}

function futureSlots(table: Table, { timeline, byTime }: Across, count: number): Slot[] {
  const { time } = table.arrangement;
  const stamps = time ? [...nextStamps(time, byTime.length - 1, count)] : [];
  const like = table.columns[byTime.findLast((index) => table.columns[index].style) ?? byTime[0]];
  const taken = new Set(table.layout.names);
  return stamps.map((stamp, at) => {
    const base = nameAt(timeline, table.layout.names, stamp);
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
    taken.add(name);
    return freshSlot(like, name, byTime.length + at, table.rows);
  });
}

/** The file's rows, with `horizon` new columns beside the latest. Unless `whole`, only those and the columns that name the rows. */
export function acrossRows(result: Result, across: Across, horizon: number, whole: boolean): Result {
  const { table, data } = result;
  const { arrangement, ids } = table;
  checkMatches(table, data, arrangement.rows + horizon * arrangement.groups.length);
  const own = slotsOf(table, across);
  const latest = across.byTime[across.byTime.length - 1];
  const future = futureSlots(table, across, horizon);
  const slots = (
    arrangement.order === "newest-first"
      ? own.toSpliced(latest, 0, ...future.toReversed())
      : own.toSpliced(latest + 1, 0, ...future)
  ).filter(
    ({ column, fresh, step }) =>
      whole ||
      fresh ||
      (step < 0 && column.kind !== "empty" && (ids.includes(column) || column.index < across.timeline.columns[0])),
  );
  const seriesOf = [...arrangement.rowOf].map((row) => (row < 0 ? -1 : row / across.byTime.length));
  const lenders = across.byTime.map((index) => table.columns[index]);
  return flattened({ ...result, table: horizon > 0 ? retyped(table, slots, null, whole) : table }, slots, seriesOf, {
    columns: lenders,
    byRow: true,
  });
}

/** One row for each generated series, named in the first column that names the file's. */
export function acrossGenerated(result: Result, across: Across): Result {
  const { table, data } = result;
  checkMatches(table, data, data.rows);
  const rows = data.groups.length;
  const length = data.groups.reduce((most, { start, end }) => Math.max(most, end - start), 0);
  const names = data.groups.map(({ name }, series) => name || String(series + 1));
  const named = table.ids.slice(0, 1).map(
    (id): Slot => ({
      column: { ...id, kind: "category", levels: names, values: Float64Array.from(range(rows)) },
      fresh: false,
      step: -1,
    }),
  );
  const lenders = across.byTime.map((index) => table.columns[index]);
  const timed = [
    ...lenders,
    ...futureSlots(table, across, Math.max(0, length - lenders.length)).map(({ column }) => column),
  ]
    .slice(0, length)
    .map((column, step) => freshSlot(column, column.name, step, rows));
  const slots = [...named, ...timed];
  const lines = names.map((name) => slots.map(({ fresh }) => (fresh ? "" : name)));
  return flattened({ ...result, table: retyped(table, slots, lines, false) }, slots, range(rows), {
    columns: lenders,
    byRow: false,
  });
}
