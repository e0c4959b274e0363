/** Results as files. Draws are in original units, with categories as indices. */

import { LacunaError } from "../errors.ts";
import type { Dataset } from "./dataset.ts";
import type { Draws } from "./draws.ts";
import { filledOnly } from "./kept-empty.ts";
import { acrossGenerated, acrossRows, type Result } from "./output/across.ts";
import { inChunks } from "./output/clean.ts";
import { encodeText } from "./output/encode.ts";
import { formulaNotes } from "./output/formulas.ts";
import { type DrawsOptions, miceLines } from "./output/mice.ts";
import { type Plan, planGenerated, planLastRows, planRows } from "./output/plan.ts";
import { type Cells, type RenderOptions, render, renderCells } from "./output/render.ts";
import { type OutputSheet, sheetOf } from "./output/sheet.ts";
import type { Table } from "./table.ts";

export interface WriteOptions extends RenderOptions, DrawsOptions {
  /** Writes Parquet in place of text. It is handed in, since it is loaded on demand. */
  parquet?(table: Table, names: string[], cells: Cells): Omit<WrittenFile, "extension">;
}

export interface WrittenFile {
  bytes: Uint8Array;
  /** Without a dot, such as "csv". */
  extension: string;
  /** What the user should know about this output. */
  notes: string[];
}

/** Which output a file of draws belongs to, with the options that output was written with. */
export type DrawsTarget = WriteOptions & ({ task: "impute" | "generate" } | { task: "forecast"; horizon: number });

function extensionOf({ name, source, grid }: Table): string {
  const own = /\.(csv|tsv|tab|txt|dat|psv)(?:\.gz)?$/i.exec(name)?.[1].toLowerCase();
  if (source.format !== "text") return "csv";
  return own ?? { "\t": "tsv", " ": "txt" }[grid.separator] ?? "csv";
}

/** The rows of an output, and the result in the shape that they are written in. */
function laidOut(result: Result, target: DrawsTarget): Result & { plan: Plan } {
  const { table, data } = result;
  const horizon = target.task === "forecast" ? target.horizon : 0;
  const whole = target.task === "impute" || Boolean(target.withHistory);
  if (target.task === "forecast" && target.inFile)
    return { ...result, plan: planLastRows(table, data, horizon, whole) };
  if (!table.across) {
    return {
      ...result,
      plan: target.task === "generate" ? planGenerated(table, data) : planRows(table, data, horizon, whole),
    };
  }
  const flat =
    target.task === "generate"
      ? acrossGenerated(result, table.across)
      : acrossRows(result, table.across, horizon, whole);
  return { ...flat, plan: planRows(flat.table, flat.data, 0, true) };
}

function write(result: Result, target: DrawsTarget): WrittenFile {
  const { interval } = target;
  if (interval !== undefined && !(interval > 0 && interval < 1)) {
    throw new LacunaError(`An interval cannot hold a share of ${interval}; use one between 0 and 1, such as 0.9.`);
  }
  const { table, data, draws, plan } = laidOut(result, target);
  if (target.parquet) {
    const cells = renderCells(table, data, draws, plan, target);
    return { ...target.parquet(table, result.table.layout.names, cells), extension: "parquet" };
  }
  const { text, formulas } = render(table, data, draws, plan, target);
  const { format, encoding, byteOrderMark } = table.source;
  // Excel takes UTF-8 for a code page unless it is marked.
  const marked = byteOrderMark || (format === "xlsx" && /[^\0-\x7f]/.test(text));
  const notes = formulaNotes(formulas);
  if (format === "xlsx" || format === "json")
    notes.push(`The ${format === "xlsx" ? "sheet is" : "JSON records are"} written as CSV.`);
  return { bytes: encodeText(marked ? `\ufeff${text}` : text, encoding), extension: extensionOf(table), notes };
}

/** The file with its gaps filled. `data` is `toDataset(table)`. */
export function writeFilled(table: Table, data: Dataset, draws: Draws, options: WriteOptions = {}): WrittenFile {
  return write({ table, data, draws }, { ...options, task: "impute" });
}

/** The next rows of each series. `extended` is the data set with `horizon` empty rows after each group. */
export function writeForecast(
  table: Table,
  extended: Dataset,
  draws: Draws,
  horizon: number,
  options: WriteOptions = {},
): WrittenFile {
  return write({ table, data: extended, draws }, { ...options, task: "forecast", horizon });
}

/** A generated row is one coherent draw; a median over draws would collapse the rows towards the centre. */
export function firstDraw(draws: Draws): Draws {
  const values = Float64Array.from(draws.cells, (_, at) => draws.values[at * draws.count]);
  return { ...draws, count: 1, point: undefined, values };
}

/** An output as it would be written, for reading on screen. */
export function outputSheet(table: Table, data: Dataset, draws: Draws, target: DrawsTarget): OutputSheet {
  if (target.task !== "generate") return sheetOf(laidOut({ table, data, draws }, target), target);
  return sheetOf(laidOut({ table, data, draws: firstDraw(draws) }, target), { bounds: target.bounds });
}

/** Synthetic rows under the file's header. `generated` is an all-gap data set with the table's features. */
export function writeGenerated(
  table: Table,
  generated: Dataset,
  draws: Draws,
  options: WriteOptions = {},
): WrittenFile {
  return write(
    { table, data: generated, draws: firstDraw(draws) },
    { task: "generate", bounds: options.bounds, parquet: options.parquet },
  );
}

/** Every draw of an output as comma-separated text, in pieces: `.imp`, `.id` (the output's row, from 1), the columns. */
export function writeDraws(
  table: Table,
  data: Dataset,
  draws: Draws,
  target: DrawsTarget = { task: "impute" },
): Iterable<string> {
  // Generated cells are kept empty by the first draw's flags, which say nothing of the other draws.
  const written = target.task === "generate" ? draws : filledOnly(draws);
  const laid = laidOut({ table, data, draws: written }, target);
  return inChunks(miceLines(laid.table, laid.data, laid.draws, laid.plan, target));
}
