/** Windows as StaTS sees them: gaps bridged, each column scaled by its own history, and time last. */
import { clamp } from "../../numeric/summary.ts";
import type { Dataset } from "../../table/dataset.ts";
import { interpolated } from "../../table/interpolate.ts";
import { takeRows, type Window } from "../../table/windows.ts";

/** After a level history, any change is hundreds of deviations. This bounds what the network and the schedule see. */
const TARGET_LIMIT = 30;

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

/** Rows `start` to `end` - 1 without gaps, bridged from those rows alone. A column with no value stays NaN. */
function bridgedRows(data: Dataset, start: number, end: number): Float64Array {
  const rows = data.values.subarray(start * data.features.length, end * data.features.length);
  for (let cell = 0; cell < rows.length; cell++) {
    if (Number.isNaN(rows[cell])) return interpolated(takeRows(data, [{ name: "", start, end }]), () => Number.NaN);
  }
  return rows;
}

export function normaliseWindows(
  data: Dataset,
  windows: readonly Window[],
  window: number,
  horizon: number,
): NormalisedWindows {
  const width = data.features.length;
  const [history, target, observed, offset, scale] = [window, horizon, horizon, 1, 1].map(
    (length) => new Float32Array(windows.length * width * length),
  );
  windows.forEach(({ start, group }, index) => {
    const [first, origin] = [Math.max(start, group.start), start + window];
    const ahead = Math.min(horizon, group.end - origin);
    // The history is bridged alone, or the target would leak into a gap at its end.
    const past = bridgedRows(data, first, origin);
    const whole = bridgedRows(data, first, origin + ahead);
    for (let feature = 0; feature < width; feature++) {
      const series = index * width + feature;
      let [sum, squares] = [0, 0];
      // A history that is too short is held level before its first row.
      for (let time = 0; time < window; time++) sum += past[Math.max(start + time - first, 0) * width + feature];
      const known = !Number.isNaN(sum);
      const mean = known ? sum / window : 0;
      for (let time = 0; known && time < window; time++) {
        const centred = past[Math.max(start + time - first, 0) * width + feature] - mean;
        history[series * window + time] = centred;
        squares += centred * centred;
      }
      offset[series] = mean;
      scale[series] = known ? Math.sqrt(squares / window + 1e-5) : 1;
      const precision = 1 / scale[series];
      for (let at = series * window; at < (series + 1) * window; at++) history[at] *= precision;
      for (let time = 0; time < ahead; time++) {
        const value = (whole[(origin - first + time) * width + feature] - mean) * precision;
        target[series * horizon + time] = clamp(value || 0, -TARGET_LIMIT, TARGET_LIMIT);
        observed[series * horizon + time] = Number.isNaN(data.values[(origin + time) * width + feature]) ? 0 : 1;
      }
    }
  });
  return { history, target, observed, offset, scale };
}

/** One [features, time] block of `values`, as [time, features]. */
export function timeFirst(values: Float32Array, features: number, length: number, block = 0): Float32Array {
  const turned = new Float32Array(features * length);
  for (let at = 0; at < turned.length; at++) {
    turned[at] = values[(block * features + (at % features)) * length + Math.floor(at / features)];
  }
  return turned;
}
