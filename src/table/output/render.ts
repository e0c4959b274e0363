/** Writes an output by editing the file's own text, so that everything not filled stays as it was. */

import { bandOfSorted, range } from "../../numeric/summary.ts";
import type { Dataset } from "../dataset.ts";
import { ascendingAt, type Draws, EDITS, type Edit, hasEdit, pointAt, positionFrom, positionOf } from "../draws.ts";
import { bareField, fieldCount, type Grid, rawField, recordEnd, recordStart, unquote } from "../grid/grid.ts";
import { quoteField } from "../grid/quote.ts";
import { isKeptEmpty } from "../kept-empty.ts";
import type { Table } from "../table.ts";
import { type Bounds, featureFinder, isPresent, keyText, seriesWriter, valueWriter, type Writer } from "./cells.ts";
import { isFormula } from "./formulas.ts";
import type { OutputRow, Plan } from "./plan.ts";

export interface RenderOptions {
  /** Also replace cells that the file has but that were hidden for scoring. */
  replaceHidden?: boolean;
  /** Adds NAME_filled (1 or 0), NAME_kept_empty, NAME_typed, NAME_chosen and NAME_refilled, each where a cell is so. */
  flags?: boolean;
  /** Adds NAME_lower and NAME_upper, the central band that holds this share, for each filled column of numbers. */
  interval?: number;
  /** For a forecast: write the whole table before the new rows. */
  withHistory?: boolean;
  /** For a forecast: adds is_forecast, which is 1 in the new rows. A file with time across has no such rows. */
  markNew?: boolean;
  /** For a forecast: its rows are the file's own last ones. */
  inFile?: boolean;
  /** By feature name. Rounding to a column's decimals then never crosses a bound. */
  bounds?: Record<string, Bounds>;
}

type Extra = { column: number; part: "filled" | "kept_empty" | Edit | "lower" | "upper" | "new"; name: string };

/** An output before it is joined into lines. */
export interface Cells extends Plan {
  extras: Extra[];
  /** As written, with quotes: one for each column, then one for each extra. */
  fieldsOf(row: OutputRow): string[];
}

function rawFields(grid: Grid, record: number): string[] {
  return range(fieldCount(grid, record)).map((column) => rawField(grid, record, column));
}

class Renderer {
  formulas = 0;
  private readonly grid: Grid;
  private readonly featureAt: (row: OutputRow, column: number) => number;
  private readonly writers: Writer[];
  /** Whether each column quotes its values when it need not. */
  private readonly quoting: boolean[];
  readonly extras: Extra[];
  private series?: { source: number; write: Writer };

  constructor(
    private readonly table: Table,
    private readonly data: Dataset,
    private readonly draws: Draws,
    private readonly plan: Plan,
    private readonly options: RenderOptions,
  ) {
    this.grid = table.grid;
    this.featureAt = featureFinder(table);
    this.writers = table.features.map(({ feature }, index) =>
      valueWriter(table, index, options.bounds?.[feature.name]),
    );
    this.quoting = table.columns.map(({ values, index }) => {
      const raw = rawField(
        table.grid,
        table.layout.records[values.findIndex((value) => !Number.isNaN(value))],
        index,
      ).trim();
      return raw.startsWith('"') && quoteField(unquote(raw), table.grid.separator) !== raw;
    });
    this.extras = this.findExtras();
  }

  private writerAt({ source }: OutputRow, feature: number): Writer {
    const { table, options } = this;
    if (!table.lenders) return this.writers[feature];
    if (!this.series || (table.lenders.byRow && this.series.source !== source))
      this.series = {
        source,
        write: seriesWriter(table, source, options.bounds?.[table.features[feature].feature.name]),
      };
    return this.series.write;
  }

  /** The header's fields, with the names that the user gave. */
  private renamed(fields: string[]): string[] {
    const { options, layout } = this.table;
    const bare = fields.map((field) => unquote(field).trim());
    for (const [old, name] of Object.entries(options.rename ?? {})) {
      if (!layout.names.includes(name)) continue;
      const written = bare.findIndex((text) => text === old || text.replace(/^[#%/]+\s*/, "") === old);
      const at = written < 0 ? layout.names.indexOf(name) : written;
      while (fields.length <= at) fields.push("");
      const lead = bare[at] === old ? /^\s*/ : /^[\s#%/]*/;
      fields[at] = (lead.exec(fields[at])?.[0] ?? "") + this.quote(name, fields[at].startsWith('"'));
    }
    return fields;
  }

  /** Where the draws that fill this cell stand, or -1. */
  private positionAt(row: OutputRow, column: number): number {
    const feature = this.featureAt(row, column);
    if (feature < 0 || (!this.options.replaceHidden && isPresent(this.table, row, column))) return -1;
    const cell = row.row * this.writers.length + feature;
    return isKeptEmpty(this.draws, cell) ? -1 : positionOf(this.draws.cells, cell);
  }

  /** A cell hidden for scoring keeps the file's value, whatever the model says. */
  private staysEmpty(row: OutputRow, column: number): boolean {
    const feature = this.featureAt(row, column);
    if (feature < 0 || isPresent(this.table, row, column)) return false;
    return isKeptEmpty(this.draws, row.row * this.writers.length + feature);
  }

  private hasEdit(row: OutputRow, column: number, edit: Edit): boolean {
    const feature = this.featureAt(row, column);
    return feature >= 0 && hasEdit(this.draws, edit, row.row * this.writers.length + feature);
  }

  private findExtras(): Extra[] {
    const { flags, interval, markNew } = this.options;
    const taken = new Set(this.table.layout.names);
    const extra = (column: number, part: Extra["part"], name: string): Extra => {
      let free = name;
      while (taken.has(free)) free += "_";
      taken.add(free);
      return { column, part, name: free };
    };
    const own = this.table.columns.flatMap(({ index, name, kind, role }) => {
      if (role !== "value" || (!flags && interval === undefined)) return [];
      const filled = this.plan.rows.some((row) => this.positionAt(row, index) >= 0);
      const kept = this.draws.keptEmpty && this.plan.rows.some((row) => this.staysEmpty(row, index));
      const banded = filled && interval !== undefined && kind !== "category";
      const edits = EDITS.filter(
        (edit) => flags && this.draws.edits?.[edit] && this.plan.rows.some((row) => this.hasEdit(row, index, edit)),
      );
      const parts: Extra["part"][] = [
        ...(flags && filled ? ["filled" as const] : []),
        ...(flags && kept ? ["kept_empty" as const] : []),
        ...edits,
        ...(banded ? (["lower", "upper"] as const) : []),
      ];
      return parts.map((part) => extra(index, part, `${name}_${part}`));
    });
    return markNew && !this.table.lenders ? [extra(0, "new", "is_forecast"), ...own] : own;
  }

  private quote(text: string, always = false): string {
    return text === "" && this.grid.separator === " "
      ? "NA"
      : quoteField(text, this.grid.separator, always && text !== "");
  }

  /** New text for a field, padded like the text it replaces. */
  private fitted(text: string, column: number, old = ""): string {
    const field = this.quote(text, this.quoting[column]);
    return this.grid.separator === " " ? field.padStart(old.length) : (/^ */.exec(old)?.[0] ?? "") + field;
  }

  private extraText(row: OutputRow, { column, part }: Extra): string {
    if (part === "kept_empty") return this.staysEmpty(row, column) ? "1" : "0";
    if (part === "new") {
      const next = this.draws.cells[positionFrom(this.draws.cells, row.row * this.writers.length)];
      return Math.floor(next / this.writers.length) === row.row ? "1" : "0";
    }
    const position = this.positionAt(row, column);
    if (part === "filled") return position < 0 ? "0" : "1";
    if (part !== "lower" && part !== "upper") return this.hasEdit(row, column, part) ? "1" : "0";
    if (position < 0) return this.quote("");
    const band = bandOfSorted(ascendingAt(this.draws, position), this.options.interval ?? 0);
    const write = this.writerAt(row, this.featureAt(row, column));
    return this.quote(write(band[+(part === "upper")], this.hasEdit(row, column, "typed")));
  }

  private line(record: number, fields: string[], extras: string[] = [], width = this.table.columns.length): string {
    if (extras.length > 0) {
      while (fields.length < width) fields.push(this.quote(""));
      fields.splice(width, 0, ...extras);
    }
    const safe = fields.map((raw) => {
      if (!isFormula(unquote(raw))) return raw;
      this.formulas++;
      return unquote(raw) === raw
        ? raw.replace(this.grid.separator === " " ? /(?=\S)/ : /^/, "'")
        : raw.replace('"', "\"'");
    });
    const { text, separator, ends, firstField } = this.grid;
    if (separator !== " ") return safe.join(separator);
    // Aligned text may mix tabs with its spaces.
    const tabBefore = (column: number): boolean =>
      column < fieldCount(this.grid, record) && text[ends[firstField[record] + column - 1]] === "\t";
    return safe.reduce((line, field, column) => line + (tabBefore(column) ? "\t" : " ") + field);
  }

  /** A title, header, units, blank or footer record. */
  other(record: number): string {
    const { header, units } = this.table.layout;
    const fields = rawFields(this.grid, record);
    if (record === units)
      return this.line(
        record,
        fields,
        this.extras.map(() => this.quote("")),
      );
    if (record !== header) return this.line(record, fields);
    const width = this.grid.separator === " " ? fields.length : Math.min(fields.length, this.table.columns.length);
    return this.line(
      record,
      this.renamed(fields),
      this.extras.map(({ name }) => this.quote(name, fields[0].startsWith('"'))),
      width,
    );
  }

  fields(row: OutputRow): string[] {
    const { table, grid } = this;
    const like = table.layout.records[row.like];
    const fields = row.source < 0 ? [] : rawFields(grid, like);
    for (let column = 0; column < table.columns.length; column++) {
      if (!this.options.replaceHidden && isPresent(table, row, column)) continue;
      const feature = this.featureAt(row, column);
      const position = this.positionAt(row, column);
      let text = "";
      if (position >= 0) {
        const value = pointAt(this.draws, position, this.data.features[feature]);
        text = this.writerAt(row, feature)(value, this.hasEdit(row, column, "typed"));
      } else if (isPresent(table, row, column)) continue;
      // In a long layout, another row may hold this variable at this time.
      else if (feature >= 0) text = this.writers[feature](this.data.values[row.row * this.writers.length + feature]);
      // A column that the file marks as missing throughout goes on in that way.
      else if (row.source < 0 && table.columns[column].kind === "empty") text = bareField(grid, like, column);
      else if (row.source < 0) text = keyText(table, row, column);
      // A gap stays as the file wrote it, but a value that was marked as wrong goes.
      if (text === "" && row.source >= 0 && !this.hasEdit(row, column, "refilled")) continue;
      while (fields.length < column) fields.push(this.quote(""));
      fields[column] = this.fitted(
        text,
        column,
        fields[column] ?? rawField(grid, row.source < 0 ? like : table.layout.records[0], column),
      );
    }
    return fields;
  }

  extraFields(row: OutputRow): string[] {
    return this.extras.map((extra) => this.extraText(row, extra));
  }

  row(row: OutputRow): string {
    return this.line(this.table.layout.records[row.like], this.fields(row), this.extraFields(row));
  }
}

export function renderCells(table: Table, data: Dataset, draws: Draws, plan: Plan, options: RenderOptions): Cells {
  const renderer = new Renderer(table, data, draws, plan, options);
  const fieldsOf = (row: OutputRow): string[] => {
    const fields = renderer.fields(row);
    return [...table.columns.map(({ index }) => fields[index] ?? ""), ...renderer.extraFields(row)];
  };
  return { ...plan, extras: renderer.extras, fieldsOf };
}

/** The output's text, and how many cells were kept from running as formulas. */
export function render(
  table: Table,
  data: Dataset,
  draws: Draws,
  plan: Plan,
  options: RenderOptions,
): { text: string; formulas: number } {
  const { grid, layout } = table;
  const renderer = new Renderer(table, data, draws, plan, options);
  const endOf = (record: number): string => grid.text.slice(recordEnd(grid, record), recordStart(grid, record + 1));
  const newline = /^[\r\n]+/.exec(endOf(layout.header ?? layout.records[0]))?.[0] ?? "\n";
  const pieces: string[] = [];
  let ended = true;
  const write = (line: string, end: string): void => {
    pieces.push(ended ? line + end : newline + line + end);
    ended = /[\r\n]/.test(end);
  };
  let next = 0;
  const copyUpTo = (record: number): void => {
    for (; next < record; next++) write(renderer.other(next), endOf(next));
  };
  if (plan.whole) copyUpTo(layout.records[0]);
  else for (const record of [layout.header, layout.units]) if (record !== null) write(renderer.other(record), newline);
  for (const row of plan.rows) {
    const inPlace = plan.whole && row.source >= 0;
    if (inPlace) copyUpTo(layout.records[row.source]);
    write(renderer.row(row), inPlace ? endOf(next++) : newline);
  }
  if (plan.whole) copyUpTo(grid.records);
  return { text: pieces.join(""), formulas: renderer.formulas };
}
