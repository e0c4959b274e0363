import { range } from "../../numeric/summary.ts";
import { mode } from "../mode.ts";
import { isFirstEdition, type ReadOptions } from "../options.ts";
import { isData } from "./cells.ts";
import { bareFields, fieldCount, type Grid, recordEnd, recordStart } from "./grid.ts";
import { scan, scanAtGutters } from "./scan.ts";

export const separatorLine = /^"?sep=([^\r\n"])"?[,;\t]*(?:\r|\n|$)/i;

/** The comma is last, so that it loses a tie: it also stands inside numbers. */
const separators = ["\t", ";", "|", ","];
const sampleLength = 2 ** 17;

interface Fit {
  width: number;
  /** The share of records that have `width` fields, and the share that have several. */
  even: number;
  split: number;
  /** The share of the last records' fields that are numbers or dates. */
  data: number;
  rows: string[][];
}

function fitOf(text: string, separator: string): Fit {
  const grid = scan(text.slice(0, sampleLength), separator, true);
  const whole = text.length > sampleLength && grid.records > 1 ? grid.records - 1 : grid.records;
  const records = range(Math.min(whole, 400)).filter((record) =>
    /^(?!#[ #]|\/\/)\s*\S/.test(grid.text.slice(recordStart(grid, record), recordEnd(grid, record))),
  );
  const counts = records.map((record) => fieldCount(grid, record));
  const several = counts.filter((count) => count > 1);
  const width = several.length > 0 ? mode(several.toReversed()) : 1;
  const rows = several.length > 0 ? records.map((record) => bareFields(grid, record)) : [];
  const cells = rows.slice(-20).flatMap((row) => row.slice(0, 50).filter(Boolean));
  return {
    width,
    even: several.filter((count) => count === width).length / (counts.length || 1),
    split: several.length / (counts.length || 1),
    data: cells.filter(isData).length / (cells.length || 1),
    rows,
  };
}

/** One name above values such as 3,5 or "1 May 2024" is a single column, though every value could be cut. */
function isSingleColumn({ rows }: Fit, separator: string): boolean {
  const [first, ...rest] = rows;
  return first.length === 1 && rest.every((row) => row.length === 1 || isData(row.join(separator)));
}

/** The first line of values, or of the spaced-out names above it. Titles may hold numbers too, but mostly words. */
function tableStart(lines: string[]): number {
  let start = lines.findIndex((line) => {
    const cells = line.trim().split(/\s+/);
    return cells.length > 2 && cells.filter(isData).length > 0.7 * cells.length;
  });
  const isNames = (line: string): boolean => /\S\s\s+\S.*\s\s\S/.test(line) && !line.split(/\s+/).some(isData);
  while (start > 0 && isNames(lines[start - 1])) start--;
  return Math.max(0, start);
}

/** The positions at which nearly every line has a space, one for each gap between columns. */
function guttersOf(text: string, titled: boolean): number[] {
  const lines = text.split(/\r\n|\r|\n/, 2000).filter((line) => /^\s*[^\s#]/.test(line) && line.length < 2 ** 15);
  const aligned = lines.filter((line) => /\s\s/.test(line) || line.split(" ").some(isData));
  if (titled) aligned.splice(0, tableStart(aligned));
  const used: number[] = [];
  for (const line of aligned) for (let at = 0; at < line.length; at++) used[at] = (used[at] ?? 0) + +(line[at] !== " ");
  const firstUsed = used.findIndex(Boolean);
  const lastUsed = used.findLastIndex(Boolean);
  return range(used.length).filter((at) => at > firstUsed && used[at] === 0 && used[at - 1] > 0 && at < lastUsed);
}

/** Runs of spaces cut most files. Blank cells, or spaces inside cells, need the columns' positions. */
function scanAligned(text: string, { rows, width }: Fit, options: ReadOptions): Grid {
  const body = rows.slice(Math.max(0, rows.findIndex((row) => row.some(isData)) - 1));
  // R quotes its names and writes none above the row names.
  if (text.startsWith('"') || body.every((row) => row.length === width)) return scan(text, " ");
  const [all, below] = [guttersOf(text, false), guttersOf(text, true)];
  const gutters = !isFirstEdition(options) && all.length + 1 < width && below.length > all.length ? below : all;
  if (gutters.length === 0) return scan(text, " ");
  // A cut under which the header has no name runs through a cell, as between a date and its time.
  const sample = scanAtGutters(text.slice(0, sampleLength), gutters);
  const header = range(sample.records).find((record) => fieldCount(sample, record) > 1) ?? 0;
  const names = bareFields(sample, header);
  if (names.some(isData)) return scanAtGutters(text, gutters);
  const firstNamed = names.findIndex(Boolean);
  const clockAt = (column: number): boolean => /^\d+:\d\d/.test(bareFields(sample, header + 1)[column] ?? "");
  const kept = gutters.filter((_, cut) => (cut < firstNamed ? !clockAt(cut + 1) : names[cut + 1]));
  return scanAtGutters(text, kept);
}

/** Cuts the text at the given separator, the declared one, or the one that gives the most even records. */
export function splitText(text: string, options: ReadOptions): Grid {
  const given = options.separator ?? separatorLine.exec(text)?.[1];
  if (given !== undefined) return given === " " ? scanAligned(text, fitOf(text, " "), options) : scan(text, given);
  let best = { separator: ",", score: 0, data: 0 };
  for (const separator of separators) {
    const fit = fitOf(text, separator);
    if (fit.split < 0.3 && (fit.rows[0]?.length ?? 1) === 1) continue;
    if (isSingleColumn(fit, separator)) {
      best = best.score > 0 ? best : { separator: ";", score: 0, data: 0 };
      continue;
    }
    // Fields that still hold a tab or a semicolon were cut at their decimal commas.
    const leftover = separator === "," && fit.rows.filter((row) => /[\t;|]/.test(row.join(""))).length;
    const score = fit.even + fit.split + fit.data / 4 - (0.6 * +leftover) / fit.rows.length;
    if (score > best.score) best = { separator, score, data: fit.data };
  }
  if (best.score < 2) {
    const fit = fitOf(text, " ");
    const tabular = fit.split > 0.6 && fit.data >= 0.4 && !isSingleColumn(fit, " ");
    if (tabular && (best.score < 1 || (fit.even + fit.split > best.score && fit.data > best.data + 0.2)))
      return scanAligned(text, fit, options);
  }
  return scan(text, best.separator);
}
