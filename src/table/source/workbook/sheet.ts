/** One sheet's cells as text, and what had to be decided about them. */
import { isData } from "../../grid/cells.ts";
import { counted } from "../../wording.ts";
import type { Book } from "./book.ts";
import { type CellFormat, DURATION_UNITS, isoText, numberText } from "./cell-formats.ts";
import { type Attributes, RichText, walk } from "./xml.ts";

export interface Sheet {
  /** Sparse, from A1 to the last cell that holds something. */
  rows: (string[] | undefined)[];
  width: number;
  merges: [first: Position, last: Position][];
  notes: string[];
}

type Position = [row: number, column: number];

function positionOf(reference: string): Position {
  if (!/^[A-Z]{1,3}\d{1,7}$/.test(reference)) throw new Error(`${reference} is not a cell`);
  let column = 0;
  let at = 0;
  for (; reference[at] >= "A"; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return [Number(reference.slice(at)) - 1, column - 1];
}

function lettersOf(column: number): string {
  return (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

function inColumns(columns: Iterable<number>): string {
  const letters = [...new Set(columns)].sort((a, b) => a - b).map(lettersOf);
  return `column${letters.length > 1 ? "s" : ""} ${letters.slice(0, 6).join(", ")}${letters.length > 6 ? " and others" : ""}`;
}

function cellText(type: string, value: string, format: CellFormat, book: Book): string {
  if (value === "" || type === "e") return "";
  if (type === "s") return book.strings[Number(value)] ?? "";
  if (type === "b") return String(value === "1" || value === "true");
  if (type === "d") return isoText(value, format);
  // Most cells are short numbers, which need no rounding.
  if (type === "n" && format === "number" && value.length <= 15) return String(Number(value));
  return type === "n" && Number.isFinite(Number(value)) ? numberText(Number(value), format, book.from1904) : value;
}

export function readSheet(xml: string, book: Book): Sheet {
  const sheet: Sheet = { rows: [], width: 0, merges: [], notes: [] };
  const durations = new Map<CellFormat, Set<number>>();
  const formulas = { empty: [] as Position[], zero: [] as Position[], computed: false };
  const rich = new RichText();
  let [row, column, value, formula] = [-1, -1, "", false];
  let cell: Attributes = {};

  const endCell = (): void => {
    const { t: type = "n", s: style = "0" } = cell;
    const format = book.formats[Number(style)] ?? "number";
    const text = cellText(type, rich.take() || value, format, book);
    if (formula && type === "n" && (value === "" || value === "0")) {
      formulas[value === "" ? "empty" : "zero"].push([row, column]);
    } else if (formula) formulas.computed = true;
    if (text === "") return;
    if (type === "n" && format in DURATION_UNITS)
      durations.set(format, (durations.get(format) ?? new Set()).add(column));
    const cells = sheet.rows[row] ?? [];
    cells[column] = text;
    sheet.rows[row] = cells;
    sheet.width = Math.max(sheet.width, column + 1);
  };
  walk(xml, {
    open: (name, attributes) => {
      if (name === "c") {
        cell = attributes();
        [row, column] = cell.r ? positionOf(cell.r) : [row, column + 1];
        [value, formula] = ["", false];
      } else if (name === "row") [row, column] = [Number(attributes().r ?? row + 2) - 1, -1];
      else if (name === "f") formula = true;
      else if (name === "mergeCell") {
        const [first, last = first] = (attributes().ref ?? "").split(":").map(positionOf);
        sheet.merges.push([first, last]);
      } else rich.open(name);
    },
    close: (name, text) => {
      if (name === "v") value = text;
      else if (name === "c") endCell();
      else rich.close(name, text);
    },
  });

  // Some writers store 0 for every formula, and ask the spreadsheet program to compute them.
  const placeholders = book.uncomputed && !formulas.computed ? formulas.zero : [];
  for (const [row, column] of placeholders) delete sheet.rows[row]?.[column];
  const unknown = formulas.empty.concat(placeholders).map(([, column]) => column);
  if (unknown.length > 0) {
    sheet.notes.push(
      `The workbook stores no result for ${counted(unknown.length, "formula")} in ${inColumns(unknown)}, so those cells are empty. Open and save it in a spreadsheet program to compute them.`,
    );
  }
  for (const [unit, columns] of durations) sheet.notes.push(`Durations in ${inColumns(columns)} are read as ${unit}.`);
  return sheet;
}

/** A merged cell's value holds in each row that it spans. Titles and headings stay single, or they would look like data. */
export function spreadMerges({ rows, merges, notes }: Sheet): void {
  const top = rows.findIndex((cells) => cells && cells.filter(Boolean).length > 1);
  const headings = rows[top]?.every(isData) ? top - 1 : top;
  const down: number[] = [];
  const across: number[] = [];
  for (const [[first, column], [last, lastColumn]] of merges) {
    const text = rows[first]?.[column];
    if (!text || first <= headings) continue;
    if (lastColumn > column && isData(text)) across.push(column);
    if (last > first) down.push(column);
    for (const cells of rows.slice(first + 1, last + 1)) if (cells) cells[column] = text;
  }
  if (down.length > 0) notes.push(`Merged cells in ${inColumns(down)} give their value to every row that they span.`);
  if (across.length > 0) notes.push(`Values merged across columns count only in the first: ${inColumns(across)}.`);
}
