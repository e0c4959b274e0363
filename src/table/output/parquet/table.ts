/** An output's cells as Parquet: under the source's own schema if it has one, or else typed as they were read. */
import type { SchemaElement } from "hyparquet";
import { range } from "../../../numeric/summary.ts";
import { parseDressed } from "../../columns/parse-number.ts";
import { rawField, unquote } from "../../grid/grid.ts";
import type { StoredColumn } from "../../source/parquet/stored.ts";
import type { Column, Table } from "../../table.ts";
import { matchStamp, stampOf } from "../../time/patterns.ts";
import { timeWriters } from "../clean.ts";
import type { OutputRow } from "../plan.ts";
import type { Cells } from "../render.ts";
import { type ParquetFile, parquetFile, type TextColumn } from "./file.ts";

type Type = Omit<SchemaElement, "name">;
type Texts = TextColumn["texts"];

const BOOLEAN: Type = { type: "BOOLEAN" };
const STRING: Type = { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };

function timeType(texts: Texts): Type {
  const sample = texts.find(Boolean) ?? "";
  const time = { isAdjustedToUTC: sample.endsWith("Z"), unit: "MILLIS" } as const;
  if (sample.includes("T")) return { type: "INT64", logical_type: { type: "TIMESTAMP", ...time } };
  if (sample.includes(":")) return { type: "INT32", logical_type: { type: "TIME", ...time } };
  return { type: "INT32", converted_type: "DATE", logical_type: { type: "DATE" } };
}

function holdsNumbers({ levels, kind, role }: Column): boolean {
  return !levels || (kind === "empty" && role === "value");
}

function typeOf(column: Column, texts: Texts): Type {
  const all = (pattern: RegExp): boolean => texts.every((text) => text === null || pattern.test(text));
  if (holdsNumbers(column)) return { type: column.kind === "integer" && all(/^-?\d{1,18}$/) ? "INT64" : "DOUBLE" };
  return column.kind === "category" && all(/^(true|false)$/i) ? BOOLEAN : STRING;
}

function optional(name: string, type: Type, texts: Texts): TextColumn {
  return { element: { ...type, name, repetition_type: "OPTIONAL", field_id: undefined }, texts };
}

/** A number that Lacuna wrote in its column's style, without that style. */
function plainNumber(field: string, { style }: Column, table: Table): string | null {
  const text = unquote(field).trim();
  const value = parseDressed(text, style?.mark ?? table.decimal)?.value;
  return value === undefined ? null : String(value);
}

/** Cells of the file are what the reader made of them; new ones are in the file's spelling. */
function readColumn(
  table: Table,
  column: Column,
  rows: OutputRow[],
  fields: string[],
  times: ReturnType<typeof timeWriters>,
): TextColumn {
  const { index, values, name } = column;
  const time = times.get(index);
  const texts = rows.map(({ source, stamp }, at) => {
    const own = source >= 0 && fields[at] === rawField(table.grid, table.layout.records[source], index);
    const text = unquote(fields[at]);
    if (own ? Number.isNaN(values[source]) : text.trim() === (table.grid.separator === " " ? "NA" : "")) return null;
    if (time) {
      if (own || column.role === "time") return time.write(own ? time.stamps[source] : stamp);
      const written = matchStamp(text.trim());
      return written && time.write(stampOf(written, table.dateOrder ?? "dmy"));
    }
    if (holdsNumbers(column)) return own ? String(values[source]) : plainNumber(text, column, table);
    return column.kind === "text" && table.grid.separator !== " " ? text : text.trim();
  });
  return optional(name, time ? timeType(texts) : typeOf(column, texts), texts);
}

function storedColumn(stored: StoredColumn, name: string, fields: string[]): TextColumn {
  const { element } = stored;
  const emptyText = element.type === "BYTE_ARRAY" && !stored.binary && element.converted_type !== "DECIMAL" ? "" : null;
  const texts = fields.map((field) => (field === "" ? null : unquote(field) || emptyText));
  if (element.logical_type?.type === "NULL" && texts.some(Boolean)) return optional(name, { type: "DOUBLE" }, texts);
  return { ...stored, element: element.name.trim() === name ? element : { ...element, name }, texts };
}

/** `names` are the source's columns. Those that `table` adds to them are later times, typed like the ones before. */
export function parquetOf(table: Table, names: string[], cells: Cells): ParquetFile {
  const { parquet } = table.source;
  const { rows, extras } = cells;
  const width = table.columns.length;
  const fields = Array.from({ length: width + extras.length }, (): string[] => []);
  const add = (line: string[]): void => {
    for (const [column, own] of fields.entries()) own.push(line[column] ?? "");
  };
  // A Parquet file has no comments or padding, so a row that the reader passed over is still a row.
  let next = 1;
  const addUpTo = (record: number): void => {
    for (; parquet && cells.whole && next < record; next++)
      add(table.columns.map(({ index }) => rawField(table.grid, next, index)));
    next = record + 1;
  };
  for (const row of rows) {
    if (row.source >= 0) addUpTo(table.layout.records[row.source]);
    add(cells.fieldsOf(row));
  }
  addUpTo(table.grid.records);

  const times = timeWriters(table);
  const latest = table.lenders?.columns.findLast(({ style }) => style);
  const columns = table.columns.map((column) => {
    const stored = parquet?.columns[names.indexOf(column.name)];
    if (stored) return storedColumn(stored, column.name, fields[column.index]);
    if (!parquet) return readColumn(table, column, rows, fields[column.index], times);
    const texts = fields[column.index].map((field) => field || null);
    return optional(column.name, latest ? parquet.columns[latest.index].element : { type: "DOUBLE" }, texts);
  });
  const added = extras.map(({ column, part, name }, at) => {
    const own = fields[width + at];
    if (part !== "lower" && part !== "upper")
      return optional(
        name,
        BOOLEAN,
        own.map((field) => field || "0"),
      );
    const texts = own.map((field) => plainNumber(field, table.columns[column], table));
    return optional(name, parquet ? columns[column].element : typeOf(table.columns[column], texts), texts);
  });
  return parquetFile([...columns, ...added], parquet);
}

/** The table alone, as it was read. */
export function cleanParquet(table: Table): ParquetFile {
  const { grid, layout, columns } = table;
  return parquetOf(table, layout.names, {
    rows: range(table.rows).map((source) => ({ source, row: source, feature: -1, like: source, stamp: Number.NaN })),
    whole: true,
    extras: [],
    fieldsOf: ({ source }) => columns.map(({ index }) => rawField(grid, layout.records[source], index)),
  });
}
