/** What a forecast diffuses: each value over its history's mean size, or its change from the row before. */
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { TimedWindows } from "../../common/conditional/windows.ts";

const LEAST_MEAN = 0.1;
const LEAST_CHANGE = 1e-3;

/** Each feature's root mean square change between neighbouring rows; 1 where no two have values. */
export function changeScales({ values, features, groups }: Dataset): number[] {
  const width = features.length;
  return range(width).map((feature) => {
    let [squares, count] = [0, 0];
    for (const { start, end } of groups) {
      for (let cell = (start + 1) * width + feature; cell < end * width; cell += width) {
        const change = values[cell] - values[cell - width];
        if (Number.isNaN(change)) continue;
        squares += change ** 2;
        count++;
      }
    }
    return count > 0 ? Math.max(Math.sqrt(squares / count), LEAST_CHANGE) : 1;
  });
}

export interface Scaled {
  /** [windows, rows, features]: what is diffused, 1 where that is known, and the value less its history's mean. */
  diffused: Float32Array;
  known: Float32Array;
  levels: Float32Array;
  /** [windows, features] */
  scale: Float32Array;
  centre: Float32Array;
}

/** The first `history` rows set the scale, unless `changes` gives it. A gap repeats the value before it. */
export function scaleWindows(
  { values, observed, shape }: TimedWindows,
  history: number,
  changes: number[] | null,
): Scaled {
  const [windows, rows, features] = shape;
  const [diffused, known, levels] = range(3).map(() => new Float32Array(values.length));
  const [scale, centre] = range(2).map(() => new Float32Array(windows * features));
  for (let series = 0; series < scale.length; series++) {
    const feature = series % features;
    const cells = range(rows).map((row) => (series - feature) * rows + row * features + feature);
    const seen = cells.slice(0, history).flatMap((cell) => (observed[cell] ? [values[cell]] : []));
    const meanOf = (list: number[]): number => list.reduce((sum, value) => sum + value, 0) / Math.max(list.length, 1);
    centre[series] = meanOf(seen);
    scale[series] = changes?.[feature] ?? Math.max(meanOf(seen.map(Math.abs)), LEAST_MEAN);
    let latest = seen[0] ?? 0;
    cells.forEach((cell, row) => {
      const value = observed[cell] ? values[cell] : latest;
      known[cell] = observed[cell] * (changes ? +(row > 0 && observed[cell - features]) : 1);
      diffused[cell] = (changes ? known[cell] * (value - latest) : value) / scale[series];
      levels[cell] = value - centre[series];
      latest = value;
    });
  }
  return { diffused, known, levels, scale, centre };
}
