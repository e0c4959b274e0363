/** How a file was read, as plain data for `inspect` and the app. */
import { range } from "../numeric/summary.ts";
import type { DataKind } from "./dataset.ts";
import { fieldText, lineOf } from "./grid/grid.ts";
import type { DateOrder, DecimalMark } from "./options.ts";
import { cleanReader, isoWriter } from "./output/clean.ts";
import type { Arrangement, ColumnKind, ColumnRole, Question, Source, Table } from "./table.ts";
import { describeStep } from "./time/format.ts";
import type { Timeline } from "./time/parts.ts";
import { timelinesIn } from "./time/timeline.ts";

export interface ColumnSummary {
  name: string;
  kind: ColumnKind;
  role: ColumnRole;
  modelled: boolean;
  /** Why it is or is not modelled, as a sentence. */
  reason: string;
  missing: number;
  /** The texts and codes read as missing. */
  markers: string[];
  constant: boolean;
  unit: string | null;
  categories: string[] | null;
  /** How many of its texts are other spellings of another. */
  spellings: number;
  /** Whether its blanks mean that there was nothing to say, so that they are filled only if the option `fill` names it. */
  occasional: boolean;
}

export interface TimeSummary {
  columns: string[];
  /** ISO times, or a counter's own values. */
  first: string;
  last: string;
  /** Such as "hour" or "15 minutes". */
  step: string;
  format: string;
  order: Arrangement["order"];
  regular: boolean;
}

export interface TableSummary extends Omit<Source, "parquet"> {
  name: string;
  rows: number;
  separator: string;
  headerLine: number | null;
  unitsRow: boolean;
  footerRows: number;
  decimal: DecimalMark;
  dateOrder: DateOrder | null;
  dataKind: DataKind;
  columns: ColumnSummary[];
  time: TimeSummary | null;
  /** The first and last of the columns that time runs across. */
  timeAcross: { first: string; last: string } | null;
  /** Those of the longest run of names that could be times, whether or not they are read so. */
  timeline: { first: string; last: string } | null;
  idColumns: string[];
  series: number;
  labelColumn: string | null;
  long: { variable: string; value: string; variables: string[] } | null;
  /** How many series have no value; they are left out unless the option `fill` asks. */
  blankSeries: number;
  absentRows: number;
  absentRowsAdded: boolean;
  notes: string[];
  questions: Question[];
}

export interface PreviewCell {
  /** As the file has it. */
  text: string;
  /** As it was read: a plain number, an ISO time or the text; null for a gap. */
  read: string | null;
}

const modelledAs: Partial<Record<ColumnKind, string>> = { integer: "whole numbers", category: "categories" };

function describeTime({ time, across, columns, arrangement }: Table): TimeSummary | null {
  if (!(time || across) || !arrangement.time) return null;
  const { stamps, step } = arrangement.time;
  if (stamps.length === 0) return null;
  const parts = time?.parts ?? [];
  const write =
    step.unit === "counter" ? String : isoWriter(stamps, Boolean(time?.zoned), parts[0]?.format === "clock");
  return {
    columns: parts.map(({ column }) => columns[column].name),
    first: write(stamps.reduce((a, b) => Math.min(a, b))),
    last: write(stamps.reduce((a, b) => Math.max(a, b))),
    step: describeStep(step),
    format: across ? "header" : parts.map(({ format }) => format).join(" + "),
    order: arrangement.order,
    regular: arrangement.regular,
  };
}

export function describeTable(table: Table): TableSummary {
  const { grid, layout, arrangement, long } = table;
  const { parquet: _, ...source } = table.source;
  const endsOf = (timeline?: Timeline): TableSummary["timeAcross"] =>
    timeline ? { first: layout.names[timeline.columns[0]], last: layout.names[Math.max(...timeline.columns)] } : null;
  return {
    name: table.name,
    rows: table.rows,
    ...source,
    separator: grid.separator,
    headerLine: layout.header === null ? null : lineOf(grid, layout.header),
    unitsRow: layout.units !== null,
    footerRows: layout.footerRows,
    decimal: table.decimal,
    dateOrder: table.dateOrder,
    dataKind: arrangement.kind,
    columns: table.columns.map(
      ({ name, kind, role, reason, missing, markers, unit, levels, values, spellings = 0, occasional = false }) => {
        const first = values.find((value) => !Number.isNaN(value));
        return {
          name,
          kind,
          role,
          modelled: role === "value",
          reason: reason || `It holds ${modelledAs[kind] ?? "numbers"}.`,
          missing,
          markers,
          constant: first !== undefined && values.every((value) => value === first || Number.isNaN(value)),
          unit: unit ?? null,
          categories: kind === "category" ? levels : null,
          spellings,
          occasional,
        };
      },
    ),
    time: describeTime(table),
    timeAcross: endsOf(table.across?.timeline),
    timeline: endsOf(timelinesIn(layout.names)[0]),
    idColumns: table.ids.map(({ name }) => name),
    series: arrangement.groups.length,
    labelColumn: table.label?.name ?? null,
    long: long && {
      variable: long.variable.name,
      value: long.value.name,
      variables: table.features.map(({ feature }) => feature.name),
    },
    blankSeries: arrangement.blankSeries,
    absentRows: arrangement.absentRows,
    absentRowsAdded: arrangement.absentRows > 0 && Boolean(table.options.addAbsentRows),
    notes: table.notes,
    questions: table.questions,
  };
}

/** Rows `from` (counted from 0) onwards in the file's order, one cell for each column in the span. */
export function previewRows(
  table: Table,
  from: number,
  count: number,
  span: [start?: number, end?: number] = [],
): PreviewCell[][] {
  const read = cleanReader(table);
  const start = Math.max(0, from);
  return range(Math.max(0, Math.min(count, table.rows - start))).map((offset) =>
    table.columns.slice(...span).map(({ index }) => ({
      text: fieldText(table.grid, table.layout.records[start + offset], index),
      read: read(start + offset, index) || null,
    })),
  );
}
