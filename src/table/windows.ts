/** Cutting a series into windows. A window never spans two groups. */
import type { Random } from "../numeric/random.ts";
import type { Dataset, Group } from "./dataset.ts";

/** Where it reaches beyond its group, as in a group shorter than the window, its rows are gaps. */
export interface Window {
  start: number;
  group: Group;
}

export interface WindowBatch {
  /** Both [windows, length, features]: the values with 0 in the gaps, and 1 where there is a value. */
  values: Float32Array;
  observed: Float32Array;
}

export function longestGroup(data: Dataset): number {
  return data.groups.reduce((longest, group) => Math.max(longest, group.end - group.start), 0);
}

export function groupAt(data: Dataset, row: number): Group {
  return data.groups.find((group) => row < group.end) ?? data.groups[data.groups.length - 1];
}

/** The windows at every offset that hold a value. A group shorter than `length` gives one, if `padded`. */
export function everyWindow(data: Dataset, length: number, padded = false): Window[] {
  const width = data.features.length;
  const valuesBefore = new Int32Array(data.rows + 1);
  for (let row = 0; row < data.rows; row++) {
    valuesBefore[row + 1] = valuesBefore[row];
    for (let cell = row * width; cell < (row + 1) * width; cell++) {
      if (!Number.isNaN(data.values[cell])) valuesBefore[row + 1]++;
    }
  }
  const windows: Window[] = [];
  for (const group of data.groups) {
    const last = padded ? Math.max(group.end - length, group.start) : group.end - length;
    for (let start = group.start; start <= last; start++) {
      if (valuesBefore[Math.min(start + length, group.end)] > valuesBefore[start]) windows.push({ start, group });
    }
  }
  return windows;
}

export function pickWindows(windows: readonly Window[], count: number, random: Random): Window[] {
  return Array.from({ length: count }, () => windows[random.integer(windows.length)]);
}

export function cutWindows(data: Dataset, windows: readonly Window[], length: number): WindowBatch {
  const width = data.features.length;
  const values = new Float32Array(windows.length * length * width);
  const observed = new Float32Array(values.length);
  windows.forEach(({ start, group }, index) => {
    const shift = (index * length - start) * width;
    const end = Math.min(start + length, group.end) * width;
    for (let cell = Math.max(start, group.start) * width; cell < end; cell++) {
      if (Number.isNaN(data.values[cell])) continue;
      values[cell + shift] = data.values[cell];
      observed[cell + shift] = 1;
    }
  });
  return { values, observed };
}

/** A data set whose groups are the given stretches of rows, in the given order. */
export function takeRows(data: Dataset, stretches: readonly Group[]): Dataset {
  const width = data.features.length;
  const rows = stretches.reduce((sum, stretch) => sum + stretch.end - stretch.start, 0);
  const values = new Float64Array(rows * width);
  const time = data.time && { ...data.time, stamps: new Float64Array(rows) };
  let next = 0;
  const groups = stretches.map((stretch) => {
    const start = next;
    values.set(data.values.subarray(stretch.start * width, stretch.end * width), start * width);
    if (time && data.time) time.stamps.set(data.time.stamps.subarray(stretch.start, stretch.end), start);
    next += stretch.end - stretch.start;
    return { ...stretch, start, end: next };
  });
  return { ...data, rows, values, time, groups };
}
