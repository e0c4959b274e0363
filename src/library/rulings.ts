import { LacunaError } from "../errors.ts";
import type { Dataset } from "../table/dataset.ts";
import { checkRulings, type Ruling } from "../table/kept-empty.ts";
import type { Caller } from "./caller.ts";
import type { ImputeOptions } from "./options.ts";

/** Reads each COLUMN or COLUMN:ROW. A column whose own name ends in that way is taken whole. */
export function rulingsOf(data: Dataset, { read, keepEmpty = [] }: ImputeOptions, { spell }: Caller): Ruling[] {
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
  return rulings;
}
