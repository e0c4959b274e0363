/** Instance normalisation: each column of each window in its own mean and deviation. */
import type { WindowBatch } from "../../../table/windows.ts";

/** Both [windows, features]: z-score = offset + scale x normalised. */
export interface WindowScale {
  offset: Float32Array;
  scale: Float32Array;
}

export interface ScaleRule {
  /** Added to the variance. */
  floor: number;
  /** Counts each gap as a value of 0. */
  countGaps?: boolean;
  /** Only this many first rows are measured, as a forecast is made in the units of its history. */
  history?: number;
}

/** The mean and deviation of `count` values, from their sum and the sum of their squares. */
export function momentsOf(sum: number, squares: number, count: number, floor: number): [mean: number, scale: number] {
  const mean = sum / count;
  return [mean, Math.sqrt(Math.max(squares / count - mean * mean, 0) + floor)];
}

/** Each column's mean and deviation in each window. With under two values it keeps the data set's scale. */
export function visibleScale(
  { values, observed }: WindowBatch,
  rows: number,
  features: number,
  { floor, countGaps, history }: ScaleRule,
): WindowScale {
  const offset = new Float32Array(values.length / rows);
  const scale = new Float32Array(offset.length).fill(1);
  for (let series = 0; series < offset.length; series++) {
    const first = Math.floor(series / features) * rows * features + (series % features);
    let [seen, sum, squares] = [0, 0, 0];
    for (let cell = first; cell < first + (history ?? rows) * features; cell += features) {
      if (!observed[cell]) continue;
      seen++;
      sum += values[cell];
      squares += values[cell] * values[cell];
    }
    if (seen > 1) [offset[series], scale[series]] = momentsOf(sum, squares, countGaps ? rows : seen, floor);
    // A history of one value still says where the forecast starts.
    else if (history) offset[series] = sum;
  }
  return { offset, scale };
}

/** The floor keeps a flat history from magnifying what follows it. With no history, nothing changes. */
export function historyScale(windows: WindowBatch & { shape: readonly number[] }, history: number): WindowScale {
  return visibleScale(windows, windows.shape[1], windows.shape[2], { floor: 0.01, history });
}

/** Also one scale for all windows, as a trace's `rescale` is. */
type AnyScale = Record<keyof WindowScale, ArrayLike<number>>;

function bySeries(
  grid: Float32Array,
  { offset }: AnyScale,
  features: number,
  change: (value: number, series: number) => number,
): Float32Array {
  const perWindow = (grid.length * features) / offset.length;
  return grid.map((value, cell) => change(value, Math.floor(cell / perWindow) * features + (cell % features)));
}

/** Z-scores of [windows, any number of draws, rows, features], in their windows' own scale. */
export function intoScale(grid: Float32Array, by: AnyScale, features: number): Float32Array {
  return bySeries(grid, by, features, (value, series) => (value - by.offset[series]) / by.scale[series]);
}

export function outOfScale(grid: Float32Array, by: AnyScale, features: number): Float32Array {
  return bySeries(grid, by, features, (value, series) => by.offset[series] + by.scale[series] * value);
}
