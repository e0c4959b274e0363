/** Finds the table inside a file: under its titles, above its footers, between its blank lines. */
import { LacunaError } from "../../errors.ts";
import { isMarker } from "../columns/markers.ts";
import { checkCells, checkColumns } from "../limits.ts";
import { isFirstEdition } from "../options.ts";
import { columnNamed } from "../structure/find.ts";
import type { Layout, Reading } from "../table.ts";
import { counted, listed, quoted } from "../wording.ts";
import { isComment, isData, isRule } from "./cells.ts";
import { bareField, bareFields, fieldCount, type Grid, lineOf } from "./grid.ts";
import { findHead, type Head, hasKeyColumn } from "./header.ts";
import { isMetadata } from "./subheaders.ts";

const summaryRow =
  /^(?:grand )?(?:totals?|sum|summe|gesamt|subtotal|average|mean|median|min|max|count|std)(?: ?:| \(.*\))?$/i;

function usedWidth(grid: Grid, record: number): number {
  let width = fieldCount(grid, record);
  while (width > 0 && bareField(grid, record, width - 1) === "") width--;
  return width;
}

function isFooter(cells: string[], { typed, body }: Head, afterBlank: boolean): boolean {
  const [first, ...others] = cells.filter(Boolean);
  if (cells.join("") === "```") return true;
  const rare = body.filter((row) => row[0] === cells[0]).length <= 1;
  // "Average" can be a category, unless it stands among numbers or dates.
  if (
    summaryRow.test(first) &&
    rare &&
    (typed.includes(cells.indexOf(first)) || (first === cells[0] && /total|sum|gesamt/i.test(first)))
  )
    return true;
  if (isData(first) || isMarker(first) || !rare) return false;
  const wordsAmongValues = typed.includes(cells.indexOf(first));
  const narrow = cells.length < (body[0]?.length ?? 0);
  const sentence = /[\s:]/.test(first);
  if (others.length === 0)
    return (
      (wordsAmongValues && (sentence || narrow)) ||
      (narrow && (afterBlank || /:/.test(first))) ||
      (afterBlank && sentence && typed.length > 0)
    );
  return (
    (afterBlank || narrow) &&
    (wordsAmongValues || (afterBlank && narrow)) &&
    !(others.length > 1 && others.every(isData))
  );
}

/** The record after the last data row, and how many footer rows follow. */
function findFoot(grid: Grid, head: Head, asked: number | undefined): { end: number; footerRows: number } {
  const foot = { end: grid.records, footerRows: 0 };
  const blankAbove = (record: number): boolean => {
    for (let above = record - 1; above > Math.max(head.firstRow, record - 8); above--) {
      if (usedWidth(grid, above) === 0) return true;
      if (bareFields(grid, above).some(isData)) break;
    }
    return false;
  };
  for (let record = grid.records - 1; record >= head.firstRow + +(asked === undefined); record--) {
    if (usedWidth(grid, record) === 0) continue;
    const cells = bareFields(grid, record);
    const guessed = (): boolean => isComment(cells) || isRule(cells) || isFooter(cells, head, blankAbove(record));
    if (asked === undefined ? foot.footerRows >= 50 || !guessed() : foot.footerRows >= asked) break;
    foot.end = record;
    foot.footerRows++;
  }
  return foot;
}

function uniqueNames(written: string[], width: number, notes: string[]): string[] {
  const taken = new Set<string>();
  const renamed: string[] = [];
  const names = Array.from({ length: width }, (_, column) => {
    const base = written[column] || `column_${column + 1}`;
    let name = base;
    for (let copy = 2; taken.has(name) || (name !== written[column] && written.includes(name)); copy++)
      name = `${base}_${copy}`;
    taken.add(name);
    if (name !== written[column]) renamed.push(name);
    return name;
  });
  if (written.length === 0) notes.push("The file has no header; its columns go by column_1, column_2 and so on.");
  else if (renamed.length > 0) notes.push(`Columns with an empty or repeated name go by ${listed(renamed)}.`);
  return names;
}

function renamed(names: string[], { options: { rename = {} } }: Reading): string[] {
  // The one variable of a file with time across its columns goes by "value".
  for (const old of Object.keys(rename))
    if (old !== "value")
      columnNamed(
        names.map((name) => ({ name })),
        old,
        true,
      );
  const given = names.map((name) => (Object.hasOwn(rename, name) ? rename[name] : name));
  const twice = Object.values(rename).find((name) => given.indexOf(name) !== given.lastIndexOf(name));
  if (twice) throw new LacunaError(`Two columns would be named ${quoted(twice)}; choose another name.`);
  return given;
}

function dataRecords(
  grid: Grid,
  head: Head,
  end: number,
  { notes, options }: Reading,
): { records: number[]; width: number } {
  const named = head.names.findLastIndex(Boolean) + 1;
  const single = named <= 1 && head.body.every((row) => row.length === 1);
  const keyed = hasKeyColumn(head.names, head.typed, head.body);
  const above = head.header === null || isFirstEdition(options) ? [] : bareFields(grid, head.firstRow - 1);
  const subheader = isMetadata(above) ? above : [];
  // RDB heads each site anew, with the site's own number before each name.
  const unnumbered = (cells: string[]): string => cells.map((cell) => cell.replace(/^\d+_/, "")).join();
  const isLaterHead = (cells: string[]): boolean =>
    subheader.length > 0 && (isMetadata(cells) || unnumbered(cells) === unnumbered(head.names));
  const records: number[] = [];
  let [width, lastFilled, emptyInside, skipped] = [named, 0, 0, 0];
  for (let record = head.firstRow; record < end; record++) {
    const used = usedWidth(grid, record);
    if (used === 0) {
      if (single || (fieldCount(grid, record) > 1 && !keyed)) records.push(record);
      continue;
    }
    const first = bareField(grid, record, 0);
    if (first === head.names[0] || first === subheader[0] || /^(?:[#%/=_:]|--|$)/.test(first)) {
      const cells = bareFields(grid, record);
      const repeatsHeader = head.typed.length > 0 && (cells.join() === head.names.join() || isLaterHead(cells));
      const comment = isComment(cells) && (head.typed.includes(0) || used < named);
      if (repeatsHeader || comment || (isRule(cells) && (records.length === 0 || !cells.every(isMarker)))) {
        skipped++;
        continue;
      }
    }
    emptyInside += records.length - lastFilled;
    lastFilled = records.push(record);
    width = Math.max(width, used);
  }
  if (skipped > 0)
    notes.push(`Skipped ${counted(skipped, "line")} of comments, rules or repeated headers among the rows.`);
  // Spreadsheets leave empty rows at the end. They count as gaps only where the file has such gaps elsewhere.
  const trailing = records.length - lastFilled;
  const gappy = single || head.body.some((row) => row.slice(0, width).includes(""));
  const written =
    trailing > 0 &&
    grid.ends[grid.firstField[records[lastFilled] + 1] - 1] > grid.starts[grid.firstField[records[lastFilled]]];
  const gaps = end === grid.records && ((trailing === 1 && gappy) || (written && (single || emptyInside >= trailing)));
  if (!gaps && !(written && options.footerRows === 0)) records.length = lastFilled;
  return { records, width };
}

export function findLayout(grid: Grid, reading: Reading): Layout {
  const { name, notes } = reading;
  const head = findHead(grid, reading);
  const { end, footerRows } = findFoot(grid, head, reading.options.footerRows);
  const { records, width } = dataRecords(grid, head, end, reading);
  checkColumns(width, name);
  checkCells(width * records.length, name);

  let written = head.names;
  if (head.header !== null && width > written.length) {
    const long = records.filter((record) => fieldCount(grid, record) > written.length);
    const firstCells = new Set(records.map((record) => bareField(grid, record, 0)));
    // R writes row names without a name above them.
    const rowNames =
      width === written.length + 1 && long.length === records.length && firstCells.size === records.length;
    if (!rowNames || records.length < 2 || !(grid.separator === " " || grid.text.startsWith('"'))) {
      const record = long.find((candidate) => usedWidth(grid, candidate) > written.length) ?? long[0];
      throw new LacunaError(
        `Line ${lineOf(grid, record)} of ${name} has ${counted(usedWidth(grid, record), "cell")} but the header has ${written.length}; put quotes around cells that contain ${quoted(grid.separator)}, or choose another separator or header line.`,
      );
    }
    written = ["", ...written];
  }
  const titles = (head.header ?? head.firstRow) - +/^"?sep=/i.test(grid.text);
  if (titles > 0) notes.push(`Skipped ${counted(titles, "line")} above the table.`);
  if (head.units !== null) notes.push(`Line ${lineOf(grid, head.units)} was read as units.`);
  const subheaders = head.header === null ? 0 : head.firstRow - (head.units ?? head.header) - 1;
  if (subheaders > 0) notes.push(`Skipped ${counted(subheaders, "more header line")} under the names.`);
  if (footerRows > 0) notes.push(`Skipped ${counted(footerRows, "footer row")}, from line ${lineOf(grid, end)}.`);
  const short = records.filter((record) => fieldCount(grid, record) < width);
  if (short.length > 0 && grid.separator !== " ") {
    notes.push(
      `${counted(short.length, "short row")} (first on line ${lineOf(grid, short[0])}): the cells left out are gaps.`,
    );
  }
  return {
    header: head.header,
    units: head.units,
    records: Int32Array.from(records),
    footerRows,
    names: renamed(uniqueNames(written, width, notes), reading),
    unitTexts:
      head.units === null ? [] : bareFields(grid, head.units).map((unit) => unit.replace(/^[[(](.*)[\])]$/, "$1")),
  };
}
