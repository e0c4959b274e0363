/** The start of a file as text, for choosing how to read one that could not be read. */
import { LacunaError } from "../errors.ts";
import type { ReadOptions } from "./options.ts";
import { openSource } from "./source/open.ts";
import type { Source } from "./table.ts";

export interface Glance {
  /** Null when no option could make the file a table, as with a PDF or a picture. */
  container: Source | null;
  lines: string[];
}

const MOST_LINES = 200;
const MOST_LETTERS = 400;

export async function glanceAt(bytes: Uint8Array, name: string, options: ReadOptions): Promise<Glance> {
  // Any bytes decode as windows-1252, so a file in the wrong encoding can still be seen.
  for (const attempt of [options, {}, { encoding: "windows-1252" }]) {
    try {
      const { text, source } = await openSource(bytes, { name, options: attempt, notes: [], questions: [] });
      const lines = text.trimEnd().split(/\r\n?|\n/, MOST_LINES);
      if (lines.length === 1 && lines[0] === "" && source.sheets.length < 2) break;
      return { container: source, lines: lines.map((line) => line.slice(0, MOST_LETTERS)) };
    } catch (error) {
      if (!(error instanceof LacunaError)) throw error;
    }
  }
  return { container: null, lines: [] };
}
