import { LacunaError } from "../errors.ts";
import type { Dataset } from "../table/dataset.ts";
import { checkRulings, type Ruling } from "../table/rulings.ts";
import type { Caller } from "./caller.ts";
import type { ImputeOptions } from "./options.ts";

export function maxGapRulings({ kind }: Dataset, maxGap: number | undefined, { spell }: Caller): Ruling[] {
  if (maxGap === undefined) return [];
  if (kind === "series") return [{ longerThan: maxGap, keepEmpty: true }];
  throw new LacunaError(
    `The rows of this table have no order, so its gaps have no length; leave out ${spell("maxGap")}, or read it as a series.`,
  );
}

/** Reads each COLUMN or COLUMN:ROW. A column whose own name ends in that way is taken whole. */
export function rulingsOf(data: Dataset, { read, keepEmpty = [], maxGap }: ImputeOptions, caller: Caller): Ruling[] {
  const { spell } = caller;
  const asked = read?.fill ?? [];
  const isColumn = (text: string): boolean => data.features.some(({ name }) => name === text);
  const isCells = (text: string): boolean => isColumn(text) || isColumn(text.replace(/:\d+$/, ""));
  // A series is the reader's to bring in.
  const isSeries = (text: string): boolean => data.groups.some(({ name }) => name === text);
  // The flag gives a text with commas both whole and in parts, of which only one is meant.
  const isPartOf = (part: string, whole: string): boolean =>
    part !== whole && /[,"]/.test(whole) && whole.includes(part);
  const isUnmeant = (text: string): boolean =>
    asked.some((other) => isPartOf(other, text) || (isPartOf(text, other) && (isCells(other) || isSeries(other))));
  const fill = asked.filter((text) => isCells(text) || !(isSeries(text) || isUnmeant(text)));
  const both = fill.find((text) => keepEmpty.includes(text));
  if (both)
    throw new LacunaError(`"${both}" is given to both ${spell("read.fill")} and ${spell("keepEmpty")}; choose one.`);
  const rulings = [...fill, ...keepEmpty].map((text, at): Ruling => {
    const cell = isColumn(text) ? null : /^(.+):(\d+)$/.exec(text);
    return { column: cell?.[1] ?? text, row: cell ? Number(cell[2]) - 1 : undefined, keepEmpty: at >= fill.length };
  });
  checkRulings(data, rulings);
  const names = data.features.map(({ name }) => name);
  for (const { column = "", row } of rulings) {
    if (row !== undefined && !Number.isNaN(data.values[row * names.length + names.indexOf(column)]))
      throw new LacunaError(`"${column}" has a value in row ${row + 1}; only a gap can be filled or kept empty.`);
  }
  return [...rulings, ...maxGapRulings(data, maxGap, caller)];
}
