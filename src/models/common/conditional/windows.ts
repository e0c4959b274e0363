import type { Dataset } from "../../../table/dataset.ts";
import { cutWindows, type Window, type WindowBatch } from "../../../table/windows.ts";
import { historyScale, intoScale, type WindowScale } from "../windows/scale.ts";

export interface TimedWindows extends WindowBatch {
  shape: [windows: number, rows: number, features: number];
  /** [windows, rows]: time since the window's first row, in the file's steps, so that uneven stamps count. */
  times: Float32Array;
}

export function cutTimedWindows(data: Dataset, windows: readonly Window[], rows: number): TimedWindows {
  const { time } = data;
  // Calendar steps are uneven in milliseconds, yet evenly spaced as data.
  const measured = time && ["millisecond", "counter"].includes(time.step.unit) && time.step.size > 0 ? time : null;
  const times = new Float32Array(windows.length * rows);
  windows.forEach(({ start, group }, index) => {
    for (let offset = 1; offset < rows; offset++) {
      const row = start + offset;
      const inside = measured && row > group.start && row < group.end;
      const elapsed = inside ? (measured.stamps[row] - measured.stamps[row - 1]) / measured.step.size : 1;
      times[index * rows + offset] = times[index * rows + offset - 1] + (elapsed >= 0 ? elapsed : 1);
    }
  });
  return { ...cutWindows(data, windows, rows), shape: [windows.length, rows, data.features.length], times };
}

/** The windows in the scale of their first `history` rows. With none, nothing changes. */
export function byHistory<Windows extends TimedWindows>(windows: Windows, history: number): Windows & WindowScale {
  const scale = historyScale(windows, history);
  const values = intoScale(windows.values, scale, windows.shape[2]).map(
    (value, cell) => value * windows.observed[cell],
  );
  return { ...windows, ...scale, values };
}
