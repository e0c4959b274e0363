/** `inspect` and `convert`: a file as it was understood, without a model. */
import { describeTable, type TableSummary } from "../table/describe.ts";
import { writeClean } from "../table/output/clean.ts";
import type { Caller } from "./caller.ts";
import type { ConvertOptions, InputFile, InspectOptions } from "./options.ts";
import { csvTable, type TableResult } from "./results.ts";
import { openInput, settledNotes } from "./work.ts";

export async function inspectTask(input: InputFile, options: InspectOptions, caller: Caller): Promise<TableSummary> {
  return describeTable((await openInput(input, options, caller)).table);
}

export async function convertTask(input: InputFile, options: ConvertOptions, caller: Caller): Promise<TableResult> {
  const { table } = await openInput(input, options, caller);
  const notes = settledNotes(table, caller, true);
  const text = (): string => [...writeClean(table)].join("");
  if (options.format !== "parquet") return csvTable(text(), notes);
  const written = (await import("../table/output/parquet/table.ts")).cleanParquet(table);
  return { bytes: written.bytes, format: "parquet", notes: [...notes, ...written.notes], text };
}
