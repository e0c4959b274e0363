/** Which rows an output has, and where each comes from. The table and its draws share one plan, so their rows agree. */
import { LacunaError } from "../../errors.ts";
import { range } from "../../numeric/summary.ts";
import type { Dataset } from "../dataset.ts";
import { limits } from "../limits.ts";
import type { Table } from "../table.ts";
import { nextStamps } from "../time/continue.ts";
import { featureOfRows } from "../to-dataset.ts";

export interface OutputRow {
  /** Its row in the file, or -1 for a new row. */
  source: number;
  /** Its row in the data set, or -1 if it is left out. */
  row: number;
  /** In a long layout, the one feature it holds, or -1. */
  feature: number;
  /** For a new row: the file row that lends its series' id and the spelling of its time, or -1. */
  like: number;
  stamp: number;
  /** For a generated row: the series it belongs to. */
  series?: { name: string; label?: string };
}

export interface Plan {
  rows: OutputRow[];
  /** Whether the file's own rows are there, and with them its titles and footers. */
  whole: boolean;
}

export function checkMatches(table: Table, data: Dataset, rows: number): void {
  if (data.features.length !== table.features.length || data.rows !== rows) {
    throw new LacunaError(`The result does not have the rows and columns of ${table.name}; run the model on it again.`);
  }
}

/** A long layout has a line for each variable, so rows that could be drawn may still be too many to write. */
function checkNewLines(table: Table, rows: number): void {
  if (rows * (table.long ? table.features.length : 1) <= limits.newRows) return;
  throw new LacunaError("Over 2 million new lines would not fit in memory; lower the horizon or the number of rows.");
}

/** A data set row is one row of a wide file, and one per feature of a long one. */
function newRows(table: Table, row: Omit<OutputRow, "source" | "feature">): OutputRow[] {
  return (table.long ? range(table.features.length) : [-1]).map((feature) => ({ ...row, source: -1, feature }));
}

/** The file's rows in their order, with absent rows (if asked for) and `horizon` future rows beside their neighbours. */
export function planRows(table: Table, data: Dataset, horizon: number, whole: boolean): Plan {
  const { groups, rowOf, sourceOf, order, rows, time } = table.arrangement;
  checkMatches(table, data, rows + horizon * groups.length);
  checkNewLines(table, horizon * groups.length);
  const featureOf = featureOfRows(table);
  const newestFirst = order === "newest-first";
  const width = table.features.length;
  // New rows follow the last file row of the time before them; in a newest-first file they precede its first.
  const anchorOf = new Int32Array(rows).fill(-1);
  const written = new Uint8Array(table.long ? rows * width : 0);
  rowOf.forEach((row, source) => {
    if (row < 0) return;
    if (!newestFirst || anchorOf[row] < 0) anchorOf[row] = source;
    if (featureOf[source] >= 0) written[row * width + featureOf[source]] = 1;
  });

  const shift = new Int32Array(rows);
  const added = new Map<number, OutputRow[]>();
  const future: OutputRow[] = [];
  const add = (anchor: number, fresh: OutputRow[]): void => {
    const list = added.get(anchor) ?? [];
    for (const row of fresh) list.push(row);
    added.set(anchor, list);
  };
  groups.forEach(({ start, end }, group) => {
    const offset = group * horizon;
    shift.fill(offset, start, end);
    let like = anchorOf[start];
    for (let row = start; row < end; row++) {
      if (sourceOf[row] >= 0) like = anchorOf[row];
      if (!table.options.addAbsentRows || (sourceOf[row] >= 0 && !table.long)) continue;
      const fresh = newRows(table, { row: row + offset, like, stamp: time?.stamps[row] ?? Number.NaN });
      add(
        like,
        fresh.filter(({ feature }) => !written[row * width + feature]),
      );
    }
    const stamps = time ? nextStamps(time, end - 1, horizon) : [];
    const ahead = range(horizon).flatMap((step) =>
      newRows(table, { row: end + offset + step, like, stamp: stamps[step] ?? Number.NaN }),
    );
    for (const row of ahead) future.push(row);
    // An unsorted file has no better place for its future than the end.
    add(order === "unsorted" ? table.rows - 1 : like, ahead);
  });
  if (!whole) return { rows: future, whole };
  const all = range(table.rows).flatMap((source) => {
    const own = {
      source,
      row: rowOf[source] + (shift[rowOf[source]] ?? 0),
      feature: featureOf[source],
      like: source,
      stamp: Number.NaN,
    };
    const fresh = added.get(source) ?? [];
    return newestFirst ? [...fresh.toSorted((a, b) => b.row - a.row), own] : [own, ...fresh];
  });
  return { rows: all, whole };
}

/** For a forecast of the file's own last `horizon` rows of each series, among which a long layout may lack some lines. */
export function planLastRows(table: Table, data: Dataset, horizon: number, whole: boolean): Plan {
  const last = new Uint8Array(data.rows);
  for (const { end } of data.groups) last.fill(1, end - horizon, end);
  const { addAbsentRows } = table.options;
  const { rows } = planRows({ ...table, options: { ...table.options, addAbsentRows: true } }, data, 0, true);
  return { rows: rows.filter(({ row, source }) => last[row] || (whole && (source >= 0 || addAbsentRows))), whole };
}

/** Generated series take the times of the generated data set, or else count on from the file's first time. */
export function planGenerated(table: Table, generated: Dataset): Plan {
  checkMatches(table, generated, generated.rows);
  checkNewLines(table, generated.rows);
  const own = table.arrangement.time;
  const given = generated.time?.step.unit === own?.step.unit ? generated.time : null;
  const like = table.arrangement.sourceOf[0];
  const rows = generated.groups.flatMap(({ start, end, name, label }, group) => {
    const stamps =
      given?.stamps.subarray(start, end) ?? (own ? [own.stamps[0], ...nextStamps(own, 0, end - start - 1)] : []);
    const series = { name: name || String(group + 1), label };
    return range(end - start).flatMap((step) =>
      newRows(table, { row: start + step, like, stamp: stamps[step] ?? Number.NaN, series }),
    );
  });
  return { rows, whole: false };
}
