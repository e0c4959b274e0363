import type { Dataset } from "../table/dataset.ts";
import type { ReadOptions } from "../table/options.ts";
import { readTable } from "../table/read.ts";
import type { Table } from "../table/table.ts";
import { toDataset } from "../table/to-dataset.ts";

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

export async function datasetFor(table: Table, places?: NamedBytes): Promise<Dataset> {
  return toDataset(table, places && (await readTable(places.bytes, places.name)));
}

export async function openSource({ name, bytes, options, places }: Source): Promise<OpenSource> {
  const table = await readTable(bytes, name, options);
  return { table, data: await datasetFor(table, places) };
}
