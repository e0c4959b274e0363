import { LacunaError } from "../../errors.ts";
import { range } from "../../numeric/summary.ts";
import { isMarker } from "../columns/markers.ts";
import { checkColumns } from "../limits.ts";
import { mode } from "../mode.ts";
import { isFirstEdition, type ReadOptions } from "../options.ts";
import { isNamed } from "../structure/names.ts";
import type { Reading } from "../table.ts";
import { matchStamp } from "../time/patterns.ts";
import { timelinesIn } from "../time/timeline.ts";
import { isComment, isData, isRule, isUnit } from "./cells.ts";
import { bareFields, fieldCount, type Grid, recordStart } from "./grid.ts";
import { separatorLine } from "./separator.ts";
import { describes, isMetadata } from "./subheaders.ts";

/** The top of a file: where its table starts, and which columns hold numbers or dates. */
export interface Head {
  header: number | null;
  units: number | null;
  firstRow: number;
  names: string[];
  typed: number[];
  /** A sample of the data rows. */
  body: string[][];
}

function filled(cells: string[]): number {
  return cells.filter(Boolean).length;
}

function typedColumns(body: string[][], width: number): number[] {
  return range(width).filter((column) => {
    const cells = body.map((row) => row[column] ?? "").filter((cell) => !isMarker(cell));
    return cells.length > 0 && cells.filter(isData).length >= cells.length / 2;
  });
}

/** Names such as 0, 1, 2 or 2019, 2020, which the next row does not continue in kind. */
function isNumbering(cells: string[], next: string[] = []): boolean {
  const counts = (row: string[]): boolean =>
    row.length > 1 && row.every((cell, index) => /^\d+$/.test(cell) && +cell === +row[0] + index);
  return (
    counts(cells) && !counts(next) && ((+cells[0] === 0 && cells.length > 2) || (+cells[0] > 1800 && +cells[0] < 2200))
  );
}

/** Whole numbers above columns of decimals, or beside a word such as "site". */
function namesByNumber(row: string[], typed: number[], body: string[][]): boolean {
  const below = body.filter((other) => other !== row);
  if (below.length < 3 || !typed.every((column) => /^\d+$/.test(row[column] ?? ""))) return false;
  const decimals =
    typed.length > 1 && below.every((other) => typed.every((column) => /[.,]|^$/.test(other[column] ?? "")));
  const keyName = row.some(
    (cell, column) => !typed.includes(column) && /^(?:id|name|site|station|date|time|country)$/i.test(cell),
  );
  return keyName || (decimals && new Set(row).size === row.length && row.every((cell) => cell.length > 1));
}

/** Years or dates that run along the row, above a row in which they do not. */
function namesTimes(row: string[], next: string[] = []): boolean {
  const [timeline] = timelinesIn(row);
  if (!timeline || timeline.format === "counter" || timeline.columns.length < filled(row.filter(isData))) return false;
  const below = timelinesIn(next).some(({ format }) => format === timeline.format);
  return !below && (timeline.columns.length > 4 || timeline.columns.length < filled(row));
}

/** Whether every row carries a time or an id. A row without any value is then no row of gaps. */
export function hasKeyColumn(names: string[], typed: number[], body: string[][]): boolean {
  return typed.some((column) => {
    const cells = body.map((row) => row[column] ?? "");
    const keyName = isNamed("time", names[column] ?? "") || isNamed("id", names[column] ?? "");
    return cells.every(Boolean) && (keyName || cells.some(matchStamp));
  });
}

function recordOnLine(grid: Grid, line: number, name: string): number {
  const lineEnd = /\r\n|\r|\n/g;
  for (let passed = 1; passed < line; passed++) {
    if (!lineEnd.test(grid.text)) lineEnd.lastIndex = grid.text.length;
    if (lineEnd.lastIndex >= grid.text.length)
      throw new LacunaError(`${name} has no line ${line} to take the header from.`);
  }
  let record = 0;
  while (record < grid.records - 1 && recordStart(grid, record + 1) <= lineEnd.lastIndex) record++;
  return record;
}

/** Instruments and NumPy write the names as the last comment. */
function commentedNames(
  rows: string[][],
  first: number,
  options: ReadOptions,
): { row: number; names: string[] } | null {
  const isBlank = (row: string[]): boolean => !isFirstEdition(options) && /^#?$/.test(row.join(""));
  const row = rows.findLastIndex((cells, at) => at < first && !isBlank(cells));
  const above = rows[row] ?? [""];
  const names = [above[0].replace(/^[#%/]+\s*/, ""), ...above.slice(1)].slice(+(above[0] === "#"));
  const named = options.headerLine !== null && isComment(above) && names.length === rows[first].length;
  return named && names.length > 1 ? { row, names } : null;
}

export function findHead(grid: Grid, { name, options }: Reading): Head {
  const asked = options.headerLine ? recordOnLine(grid, options.headerLine, name) : null;
  const top = asked ?? +separatorLine.test(grid.text);
  const sample = range(Math.max(0, Math.min(grid.records - top, 300)));
  for (const index of sample) checkColumns(fieldCount(grid, top + index) - 1, name);
  const rows = sample.map((index) => bareFields(grid, top + index));
  const written = rows.filter((row) => filled(row) > 0 && !isComment(row) && !isRule(row));
  if (!rows.some(filled)) throw new LacunaError(`${name} is empty; choose a file with a header and some rows.`);

  const late = written.slice(Math.floor(written.length / 3)).slice(-40);
  const wide = late.filter((row) => row.length > 1);
  const body = wide.length >= late.length / 3 && wide.length > 0 ? wide : late;
  const width = mode(body.map((row) => row.findLastIndex(Boolean) + 1)) ?? 1;
  const widest = Math.max(width, ...body.map((row) => row.length));
  const typed = typedColumns(body, widest);
  const typedCells = (row: string[] = []): string[] =>
    typed.map((column) => row[column] ?? "").filter((cell) => !isMarker(cell));
  const isWords = (row: string[] | undefined): boolean => typedCells(row).length > 0 && !typedCells(row).some(isData);
  const isValues = (row: string[] | undefined): boolean => typedCells(row).length > 0 && typedCells(row).every(isData);
  const isUnits = (row: string[] | undefined): boolean => isWords(row) && typedCells(row).some(isUnit);
  const isFull = (row: string[]): boolean => {
    if (isRule(row) || (isComment(row) && !(row[0] === "#" && grid.separator !== " " && filled(row) > 1))) return false;
    if (row.length < Math.min(widest, Math.max(2, width - 1))) return false;
    const unnamedIndex = row[0] === "" && width === 2 && filled(row) === 1;
    const dense =
      filled(row) >= Math.max(Math.min(2, width), width / 2) && filled(row) > +(widest > 1 && !isWords(row));
    return dense || unnamedIndex || (isValues(row) && row.length >= width);
  };

  const explains = (row: string[] | undefined, names: string[]): boolean =>
    !isFirstEdition(options) && typed.length > 0 && (isMetadata(row) || describes(row, names));

  // Campbell's loggers write a line on themselves, then names, units and how each value was taken.
  const logger = !isFirstEdition(options) && asked === null && rows[0][0] === "TOA5" && rows.length > 4;
  let first = logger ? 1 : asked === null ? rows.findIndex(isFull) : 0;
  if (first < 0) first = rows.findIndex(filled);
  // Lines such as "Station,Oslo" can be as wide as the table. The header is the last row of words above the values.
  for (let next = first + 1; asked === null && !logger && next < Math.min(rows.length, first + 30); next++) {
    const row = rows[next];
    if (isValues(rows[next - 1]) && isValues(rows[next - 2]) && isValues(row)) break;
    const distinct = new Set(row.filter(Boolean)).size === filled(row) && row.join() !== rows[first].join();
    if (!isFull(row) || !isWords(row) || !distinct || filled(row) < filled(rows[first])) continue;
    if (explains(row, rows[first]) && rows.slice(first + 1, next).every(filled)) break;
    const apart = filled(rows[next - 1]) === 0 && widest > 1;
    if ((!apart && isUnits(row)) || options.unitsRow || !rows.slice(next + 1, next + 4).some(isValues)) continue;
    const narrower = rows.slice(first, next).every((above) => above.length < row.length);
    const titled = widest > 1 || /\s/.test(rows[first][0]);
    if (apart || narrower || (titled && !rows.slice(first, next).some(isValues))) first = next;
  }

  // Prose above the table can have commas enough to pass for its header.
  const start = rows.findIndex((row) => isFull(row) && isValues(row));
  if (
    asked === null &&
    !isFirstEdition(options) &&
    start > first &&
    rows[first].length !== rows[start].length &&
    commentedNames(rows, start, options)
  )
    first = start;

  const unnamed =
    isValues(rows[first]) &&
    !namesByNumber(rows[first], typed, body) &&
    (isFirstEdition(options) || !namesTimes(rows[first], rows[first + 1])) &&
    !isNumbering(typedCells(rows[first]), typedCells(rows[first + 1]));
  if (options.headerLine === null || (asked === null && unnamed)) {
    const named = commentedNames(rows, first, options);
    return {
      header: named && top + named.row,
      units: null,
      firstRow: top + first,
      names: named?.names ?? [],
      typed,
      body,
    };
  }
  // Where every row has a time or an id, rows without any number or date under the names are more header.
  const keyed = hasKeyColumn(
    rows[first],
    typed,
    body.filter((row) => row.some(isData)),
  );
  const isSubheader = (row: string[] = []): boolean =>
    keyed && filled(row) > 0 && !isRule(row) && !isComment(row) && !row.some(isData);
  const under = rows[first + 1];
  const explained = explains(under, rows[first]);
  // Dashes under the names are no row of gaps where every other row has a name of its own.
  const dashes =
    !isFirstEdition(options) && /^(?:,-)+$/.test(under?.join() ?? "") && body.every((row) => row === under || row[0]);
  const unitLike =
    !explained &&
    (logger || (dashes && !typed.includes(0)) || isUnits(under) || (isSubheader(under) && isMarker(under[0])));
  const hasUnits = under !== undefined && (options.unitsRow ?? (unitLike && rows.length > first + 2));
  let firstRow = first + 1 + +hasUnits;
  while (
    options.unitsRow !== false &&
    firstRow < first + 5 &&
    (isSubheader(rows[firstRow]) || explains(rows[firstRow], rows[first]))
  )
    firstRow++;
  return {
    header: top + first,
    units: hasUnits ? top + first + 1 : null,
    firstRow: top + firstRow,
    // SurveyMonkey heads a question's first column only, and names the others in the row below.
    names: explained ? rows[first].map((name, column) => name || (under[column] ?? "")) : rows[first],
    typed,
    body,
  };
}
