/** Where the window stands in a file that has just been opened. */
import type { Dataset } from "../../table/dataset.ts";

/** Enough for even a short window to show some of the gap. */
const ROWS_INSIDE = 3;

export function usualRow(data: Dataset): number {
  return Math.floor((data.groups[0].end * 3) / 8);
}

/** Just inside the column's next gap after the usual row, or that row if there is none. */
export function rowAtGap(data: Dataset, hidden: Uint8Array, feature: number): number {
  const { end } = data.groups[0];
  const isGap = (row: number): boolean => {
    const cell = row * data.features.length + feature;
    return hidden[cell] === 1 || Number.isNaN(data.values[cell]);
  };
  for (let row = usualRow(data); row < end; row++) {
    if (isGap(row) && !isGap(row - 1)) return Math.min(row + ROWS_INSIDE, end - 1);
  }
  return usualRow(data);
}
