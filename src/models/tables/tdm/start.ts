/** Where the gaps start. Rows that all start at the mean form a cluster of their own, and are matched with each other. */
import type { Random } from "../../../numeric/random.ts";
import type { Rows } from "../../common/rows/batches.ts";
import type { TdmSettings } from "./types.ts";

const MEAN_SPREAD = 0.1;
const CANDIDATES = 128;

/** The gap's value in the nearest of some random rows that have one, by the cells that the two rows share. */
function neighbourValue({ values, observed, shape: [rows, width] }: Rows, cell: number, random: Random): number {
  const [own, column] = [cell - (cell % width), cell % width];
  let [least, value] = [Infinity, 0];
  for (let tried = 0; tried < CANDIDATES; tried++) {
    const other = random.integer(rows) * width;
    if (!observed[other + column]) continue;
    let [distance, shared] = [0, 0];
    for (let at = 0; at < width; at++) {
      if (!observed[own + at] || !observed[other + at]) continue;
      distance += (values[own + at] - values[other + at]) ** 2;
      shared++;
    }
    const apart = shared > 0 ? distance / shared : Number.MAX_VALUE;
    if (apart < least) [least, value] = [apart, values[other + column]];
  }
  return value;
}

/** Writes into the gaps of `table`. */
export function startGaps(table: Rows, start: TdmSettings["start"], random: Random): void {
  table.observed.forEach((present, cell) => {
    if (!present)
      table.values[cell] = start === "mean" ? MEAN_SPREAD * random.normal() : neighbourValue(table, cell, random);
  });
}
