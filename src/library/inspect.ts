/** `inspect` and `convert`: a file as it was understood, without a model. */

import { refillSuspects } from "../engine/source.ts";
import { LacunaError } from "../errors.ts";
import { checkChoices, findingsOf } from "../prepare/findings.ts";
import type { Dataset } from "../table/dataset.ts";
import { describeTable } from "../table/describe.ts";
import { writeClean } from "../table/output/clean.ts";
import type { Table } from "../table/table.ts";
import { toDataset } from "../table/to-dataset.ts";
import type { Caller } from "./caller.ts";
import type { ConvertOptions, InputFile, InspectOptions } from "./options.ts";
import { choicesOf } from "./options.ts";
import { csvTable, type Inspection, type TableResult } from "./results.ts";
import { openInput, settledNotes } from "./work.ts";

/** A table that no model could take is still worth describing. */
function datasetOrNull(table: Table): Dataset | null {
  try {
    return toDataset(table);
  } catch (error) {
    if (error instanceof LacunaError) return null;
    throw error;
  }
}

export async function inspectTask(input: InputFile, options: InspectOptions, caller: Caller): Promise<Inspection> {
  const { table, project } = await openInput(input, options, caller);
  const [data, choices] = [datasetOrNull(table), choicesOf(project?.setup.experiment.rules, options)];
  if (data) {
    checkChoices(data, choices);
    refillSuspects(table, data, choices);
  }
  return { ...describeTable(table), ...(data ? findingsOf(data, choices) : { rules: [], suspects: [], scales: [] }) };
}

export async function convertTask(input: InputFile, options: ConvertOptions, caller: Caller): Promise<TableResult> {
  const { table } = await openInput(input, options, caller);
  const notes = settledNotes(table, caller, true);
  const text = (): string => [...writeClean(table)].join("");
  if (options.format !== "parquet") return csvTable(text(), notes);
  const written = (await import("../table/output/parquet/table.ts")).cleanParquet(table);
  return { bytes: written.bytes, format: "parquet", notes: [...notes, ...written.notes], text };
}
