/** Windows as forecasters see them: gaps bridged, each column scaled by its own history, and time last. */

import type { Dataset } from "../../../table/dataset.ts";
import { interpolated } from "../../../table/interpolate.ts";
import type { Window } from "../../../table/windows.ts";
import { momentsOf } from "../../common/windows/scale.ts";

/** After a level history, any change is hundreds of deviations. This bounds what the network and the schedule see. */
const LIMIT = 32;

export interface ForecastShape {
  features: number;
  /** Rows of history, and rows ahead. */
  window: number;
  horizon: number;
}

export interface NormalisedWindows {
  /** [windows, features, window] */
  history: Float32Array;
  /** [windows, features, horizon]: the target with its gaps bridged, and 1 where it has a value of its own. */
  target: Float32Array;
  observed: Float32Array;
  /** [windows, features]: z-score = offset + scale x normalised. */
  offset: Float32Array;
  scale: Float32Array;
}

function hasGap(values: Float64Array): boolean {
  for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(values[cell])) return true;
  return false;
}

/** `length` rows from `start`, with gaps where they lie outside the group. */
function rowsOf(data: Dataset, { start, group }: Window, length: number): Float64Array {
  const width = data.features.length;
  const [first, end] = [Math.max(start, group.start), Math.min(start + length, group.end)];
  const inside = data.values.subarray(first * width, end * width);
  if (end - first === length) return inside;
  const rows = new Float64Array(length * width).fill(Number.NaN);
  rows.set(inside, (first - start) * width);
  return rows;
}

/** A column with no value in these rows stays NaN. */
function bridged({ kind, features }: Dataset, values: Float64Array): Float64Array {
  const rows = values.length / features.length;
  return interpolated(
    { kind, features, rows, values, groups: [{ name: "", start: 0, end: rows }], time: null },
    () => Number.NaN,
  );
}

/** The mean and deviation of every `width`-th value from `first` on. A column of gaps keeps the data set's scale. */
function columnMoments(
  values: Float64Array,
  first: number,
  width: number,
  count: number,
): [mean: number, scale: number] {
  let sum = 0;
  let squares = 0;
  for (let cell = first; cell < count * width; cell += width) {
    sum += values[cell];
    squares += values[cell] * values[cell];
  }
  return Number.isNaN(sum) ? [0, 1] : momentsOf(sum, squares, count, 1e-5);
}

function scaleInto(
  out: Float32Array,
  values: Float64Array,
  first: number,
  width: number,
  mean: number,
  scale: number,
): void {
  const precision = 1 / scale;
  for (let time = 0; time < out.length; time++) {
    const value = (values[first + time * width] - mean) * precision;
    // The slow branch takes the outliers, and the NaN of a column of gaps.
    out[time] = Math.abs(value) <= LIMIT ? value : LIMIT * Math.sign(value) || 0;
  }
}

/** Without `perWindow`, values stay in the data set's z-scores. */
export function normaliseWindows(
  data: Dataset,
  windows: readonly Window[],
  window: number,
  horizon: number,
  perWindow = true,
): NormalisedWindows {
  const width = data.features.length;
  const [history, target, observed, offset, scale] = [window, horizon, horizon, 1, 1].map(
    (length) => new Float32Array(windows.length * width * length),
  );
  observed.fill(1);
  windows.forEach((place, index) => {
    const rows = rowsOf(data, place, window + horizon);
    const gappy = hasGap(rows);
    // The history is bridged alone, or the target would leak into a gap at its end.
    const past = gappy ? bridged(data, rows.subarray(0, window * width)) : rows;
    const whole = gappy ? bridged(data, rows) : rows;
    for (let feature = 0; feature < width; feature++) {
      const series = index * width + feature;
      const ahead = window * width + feature;
      const [mean, spread] = perWindow ? columnMoments(past, feature, width, window) : [0, 1];
      offset[series] = mean;
      scale[series] = spread;
      scaleInto(history.subarray(series * window, (series + 1) * window), past, feature, width, mean, spread);
      scaleInto(target.subarray(series * horizon, (series + 1) * horizon), whole, ahead, width, mean, spread);
      for (let time = 0; gappy && time < horizon; time++) {
        if (Number.isNaN(rows[ahead + time * width])) observed[series * horizon + time] = 0;
      }
    }
  });
  return { history, target, observed, offset, scale };
}

/** Draws of [windows, draws, features, horizon], from their windows' own scale back to z-scores. */
export function toZScores(
  drawn: Float32Array,
  { offset, scale }: NormalisedWindows,
  { features, horizon }: ForecastShape,
): Float32Array {
  const draws = drawn.length / (scale.length * horizon);
  return drawn.map((value, at) => {
    const row = Math.floor(at / horizon);
    const series = Math.floor(row / features / draws) * features + (row % features);
    return offset[series] + scale[series] * value;
  });
}

/** One [features, time] block of `values`, as [time, features]. */
export function timeFirst(values: Float32Array, features: number, length: number, block = 0): Float32Array {
  const turned = new Float32Array(features * length);
  for (let at = 0; at < turned.length; at++) {
    turned[at] = values[(block * features + (at % features)) * length + Math.floor(at / features)];
  }
  return turned;
}
