/** Shorthands for the tests of reading and writing. In an input, " / " separates lines. */
import { type Dataset, gapsOf } from "./dataset.ts";
import type { Draws } from "./draws.ts";
import type { ReadOptions } from "./options.ts";
import { writeClean } from "./output/clean.ts";
import { readTable, type Table } from "./read.ts";

export function bytesOf(text: string): Uint8Array {
  return new TextEncoder().encode(text.replaceAll(" / ", "\n"));
}

export function read(input: string | Uint8Array, options?: ReadOptions): Promise<Table> {
  return readTable(typeof input === "string" ? bytesOf(input) : input, "test.csv", options);
}

export function oneLine(text: string): string {
  return text.replace(/\n$/, "").replaceAll("\n", " / ");
}

export async function clean(input: string | Uint8Array, options?: ReadOptions): Promise<string> {
  return oneLine([...writeClean(await read(input, options))].join(""));
}

/** The same draws for every gap. */
export function drawsFor(data: Dataset, ...values: number[]): Draws {
  const cells = gapsOf(data);
  return { cells, count: values.length, values: Float64Array.from([...cells].flatMap(() => values)) };
}
