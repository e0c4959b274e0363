/** Cells as they were understood: plain numbers, ISO times, empty gaps. */
import { bareField, fieldText } from "../grid/grid.ts";
import { csvLine } from "../grid/quote.ts";
import type { Table } from "../table.ts";
import { day } from "../time/calendar.ts";
import { formatIso } from "../time/format.ts";
import { neutralised } from "./formulas.ts";

/** Writes stamps alike: with a clock if any of them needs one, and with Z if their zone is known. */
export function isoWriter(stamps: Float64Array, zoned: boolean, clockOnly = false): (stamp: number) => string {
  if (clockOnly) return (stamp) => formatIso(stamp, true).slice(11) + (zoned ? "Z" : "");
  const withClock = stamps.some((stamp) => stamp % day);
  return (stamp) => formatIso(stamp, withClock) + (zoned && withClock ? "Z" : "");
}

/** For each column that is a time on its own, its stamps and their writer. */
export function timeWriters(table: Table): Map<number, { stamps: Float64Array; write(stamp: number): string }> {
  return new Map(
    [...table.dates, ...(table.time?.parts ?? [])].flatMap(({ column, stamps, zoned = false, format }) =>
      stamps && format !== "counter" && format !== "year"
        ? [[column, { stamps, write: isoWriter(stamps, zoned, format.endsWith("clock")) }]]
        : [],
    ),
  );
}

export function cleanReader(table: Table): (row: number, column: number) => string {
  const times = timeWriters(table);
  return (row, column) => {
    const { values, levels, kind } = table.columns[column];
    if (Number.isNaN(values[row])) return "";
    const time = times.get(column);
    if (time) return time.write(time.stamps[row]);
    if (kind === "text") return fieldText(table.grid, table.layout.records[row], column);
    return levels ? levels[values[row]] : String(values[row]);
  };
}

/** Joins lines into pieces large enough to write efficiently. */
export function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += line;
    if (chunk.length < 2 ** 16) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk) yield chunk;
}

function* cleanLines(table: Table): Generator<string> {
  const read = cleanReader(table);
  // A table that starts in a sheet's second column, or after a bar, has a margin that is no column.
  const margin = table.columns.findIndex(
    ({ kind, index }) => kind !== "empty" || bareField(table.grid, table.layout.header ?? 0, index),
  );
  const columns = table.columns.slice(table.layout.header === null ? 0 : Math.max(0, margin));
  yield csvLine(columns.map(({ name }) => neutralised(name)));
  for (let row = 0; row < table.rows; row++) {
    yield csvLine(columns.map(({ index, levels }) => (levels ? neutralised(read(row, index)) : read(row, index))));
  }
}

/** The table alone, in the file's row order, as comma-separated text. */
export function writeClean(table: Table): Iterable<string> {
  return inChunks(cleanLines(table));
}
