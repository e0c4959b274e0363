/** The start of a file as text, for choosing how to read one that could not be read. */
import { LacunaError } from "../errors.ts";
import { findLayout } from "./grid/layout.ts";
import { splitText } from "./grid/separator.ts";
import type { ReadOptions } from "./options.ts";
import { openSource } from "./source/open.ts";
import type { Source } from "./table.ts";

export interface Glance {
  /** Null when no option could make the file a table, as with a PDF or a picture. */
  container: Source | null;
  lines: string[];
  /** Empty if the text cannot be cut into columns. */
  names: string[];
}

const MOST_LINES = 200;
const MOST_LETTERS = 400;

function namesIn(text: string, name: string, options: ReadOptions): string[] {
  try {
    return findLayout(splitText(text, options), { name, options, notes: [], questions: [] }).names;
  } catch (error) {
    if (error instanceof LacunaError) return [];
    throw error;
  }
}

export async function glanceAt(bytes: Uint8Array, name: string, options: ReadOptions): Promise<Glance> {
  // Any bytes decode as windows-1252, so a file in the wrong encoding can still be seen.
  for (const attempt of [options, {}, { encoding: "windows-1252" }]) {
    try {
      const { text, source, known } = await openSource(bytes, { name, options: attempt, notes: [], questions: [] });
      const lines = text.trimEnd().split(/\r\n?|\n/, MOST_LINES);
      if (lines.length === 1 && lines[0] === "" && source.sheets.length < 2) break;
      const names = namesIn(text, name, { ...known, ...options });
      return { container: source, names, lines: lines.map((line) => line.slice(0, MOST_LETTERS)) };
    } catch (error) {
      if (!(error instanceof LacunaError)) throw error;
    }
  }
  return { container: null, names: [], lines: [] };
}
