import { type Choices, NO_CHOICES } from "../prepare/choices.ts";
import { findSuspects, suspectCells } from "../prepare/suspects/index.ts";
import type { Dataset } from "../table/dataset.ts";
import type { ReadOptions } from "../table/options.ts";
import { readTable } from "../table/read.ts";
import type { Table } from "../table/table.ts";
import { toDataset, visitValues } from "../table/to-dataset.ts";
import { counted, listed } from "../table/wording.ts";

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** A user's file as it came, how to read it, and a second file of sensor coordinates if there is one. */
export interface Source extends NamedBytes {
  options: ReadOptions;
  places?: NamedBytes;
  /** One of the app's samples, as a user's file of the same name is not. */
  sample?: boolean;
}

export interface OpenSource {
  table: Table;
  data: Dataset;
}

/** Suspects that are to be refilled become gaps of the table itself, so that scores and exports treat them as any other. */
export function refillSuspects(table: Table, data: Dataset, choices = NO_CHOICES): void {
  const asked = table.options.refillSuspects;
  if (!asked) return;
  const suspects = findSuspects(data, choices).filter(
    ({ feature }) => asked === true || asked.includes(data.features[feature].name),
  );
  const cells = new Set(suspectCells(data, suspects));
  visitValues(table, (column, row, cell) => {
    if (!cells.has(cell)) return;
    data.values[cell] = Number.NaN;
    column.values[row] = Number.NaN;
    column.missing++;
  });
  const names = listed([...new Set(suspects.map(({ feature }) => data.features[feature].name))]);
  if (cells.size > 0) table.notes.push(`Refilled as gaps: ${counted(cells.size, "suspect value")} in ${names}.`);
}

export async function datasetFor(table: Table, places?: NamedBytes, choices?: Choices): Promise<Dataset> {
  const data = toDataset(table, places && (await readTable(places.bytes, places.name)));
  refillSuspects(table, data, choices);
  return data;
}

export async function openSource({ name, bytes, options, places }: Source): Promise<OpenSource> {
  const table = await readTable(bytes, name, options);
  return { table, data: await datasetFor(table, places) };
}
