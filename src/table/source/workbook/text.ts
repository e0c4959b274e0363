import { LacunaError } from "../../../errors.ts";
import { csvLine } from "../../grid/quote.ts";
import { checkCells } from "../../limits.ts";
import { isFirstEdition } from "../../options.ts";
import type { Reading } from "../../table.ts";
import { listed, quoted } from "../../wording.ts";
import { type Book, openBook, type SheetEntry } from "./book.ts";
import { readSheet, type Sheet, spreadMerges } from "./sheet.ts";

function sizeOf({ rows, width }: Sheet): number {
  return rows.length * width;
}

function largest(book: Book, entries: SheetEntry[]): [SheetEntry, Sheet] | undefined {
  let best: [SheetEntry, Sheet] | undefined;
  for (const entry of entries) {
    const xml = entry.xml();
    if (xml === "") throw new Error(`The archive lacks the sheet ${entry.name}`);
    const sheet = readSheet(xml, book);
    if (!best || sizeOf(sheet) > sizeOf(best[1])) best = [entry, sheet];
  }
  return best;
}

function chooseSheet(book: Book, { name, options: { sheet: asked }, notes }: Reading): [SheetEntry, Sheet] {
  const namesOf = (entries: SheetEntry[]): string => listed(entries.map((entry) => entry.name));
  if (book.sheets.length === 0) throw new Error("The archive has no sheet of cells");
  if (asked !== undefined) {
    const entry = book.sheets.find((each) => each.name === asked) ?? book.sheets[Number(asked) - 1];
    const found = largest(book, entry ? [entry] : []);
    if (found) return found;
    throw new LacunaError(`${name} has no sheet ${quoted(`${asked}`)}; it has ${namesOf(book.sheets)}.`);
  }
  const [visible, hidden] = [false, true].map((state) => book.sheets.filter((entry) => entry.hidden === state));
  const shown = largest(book, visible);
  if (shown && (sizeOf(shown[1]) > 0 || hidden.length === 0)) {
    if (visible.length > 1) notes.push(`Read the largest sheet, ${quoted(shown[0].name)}, out of ${namesOf(visible)}.`);
    if (hidden.length > 0) notes.push(`Hidden sheets are read only when chosen: ${namesOf(hidden)}.`);
    return shown;
  }
  const found = largest(book, hidden) as [SheetEntry, Sheet];
  notes.push(`Read the hidden sheet ${quoted(found[0].name)}, since no visible one has cells.`);
  return found;
}

/** One sheet as CSV text: the chosen one, or else the visible one with the most cells. */
export function workbookText(bytes: Uint8Array, reading: Reading): { text: string; sheets: string[]; sheet: string } {
  try {
    const firstEdition = isFirstEdition(reading.options);
    const book = openBook(bytes, reading.name, firstEdition);
    const [entry, sheet] = chooseSheet(book, reading);
    checkCells(sizeOf(sheet), reading.name);
    if (!firstEdition) spreadMerges(sheet);
    reading.notes.push(...sheet.notes);
    const lines = Array.from(sheet.rows, (cells) =>
      csvLine(Array.from({ length: sheet.width }, (_, column) => cells?.[column] ?? "")),
    );
    return { text: lines.join(""), sheets: book.sheets.map(({ name }) => name), sheet: entry.name };
  } catch (cause) {
    if (cause instanceof LacunaError) throw cause;
    throw new LacunaError(`${reading.name} is a damaged workbook or another kind of archive; save it as xlsx or CSV.`, {
      cause,
    });
  }
}
