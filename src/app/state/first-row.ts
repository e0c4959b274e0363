/** Where the window stands until the user moves it. */
import type { Dataset } from "../../table/dataset.ts";

/** What most models show. */
const USUAL_WINDOW = 96;

export function usualRow(data: Dataset): number {
  return Math.floor((data.groups[0].end * 3) / 8);
}

/**
 * The middle of a window that shows the column's widest gap; of several that would fill a third of it, the next after
 * the usual row. A gap too long for the window is shown from its start. With no gap, the usual row.
 */
export function rowAtGap(data: Dataset, hidden: Uint8Array, feature: number, window = USUAL_WINDOW): number {
  const isGap = (row: number): boolean => {
    const cell = row * data.features.length + feature;
    return hidden[cell] === 1 || Number.isNaN(data.values[cell]);
  };
  let best = { row: usualRow(data), length: 0 };
  for (let passed = 0; passed < data.rows && best.length < window / 3; passed++) {
    const start = (usualRow(data) + passed) % data.rows;
    if (!isGap(start) || (start > 0 && isGap(start - 1))) continue;
    let length = 1;
    while (length < window && start + length < data.rows && isGap(start + length)) length++;
    if (length > best.length) best = { row: start + Math.floor(length < window ? length / 2 : window / 4), length };
  }
  return best.row;
}
