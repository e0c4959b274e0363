import type { Dataset } from "../table/dataset.ts";

/** Rows `start` to `end` - 1 of one feature. */
export interface Run {
  feature: number;
  start: number;
  end: number;
}

/** Visits each longest run of marked cells down a column. A run stops at the end of its group. */
export function forEachRun(data: Dataset, marked: (cell: number) => boolean, visit: (run: Run) => void): void {
  const width = data.features.length;
  const since = new Int32Array(width).fill(-1);
  for (const { start, end } of data.groups) {
    for (let row = start; row <= end; row++) {
      for (let feature = 0; feature < width; feature++) {
        if (row < end && marked(row * width + feature)) {
          if (since[feature] < 0) since[feature] = row;
        } else if (since[feature] >= 0) {
          visit({ feature, start: since[feature], end: row });
          since[feature] = -1;
        }
      }
    }
  }
}
