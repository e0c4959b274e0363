/** The chosen column of a picture, for views whose probes hold series in the scale of the frames. */
import type { Axis, Mark } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import { columnOf } from "../../../../table/dataset.ts";
import { featureLabel, rowAxis } from "../../../charts/data-axes.ts";
import { truthColumn } from "../../diffusion/frames.ts";

export interface WindowColumn {
  /** Its place in the frames. */
  index: number;
  x: Float64Array;
  known: Float64Array;
  truth: Float64Array;
  /** The first row of the forecast, and the positions of the rows from there on. */
  origin: number;
  ahead: Float64Array;
  axes: { x: Axis; y: Axis };
  /** The axes of the forecast alone. */
  aheadAxes: { x: Axis; y: Axis };
  /** The observed line, and the truth if it is known. */
  observedMark: Mark & { type: "line" };
  truthMarks: Mark[];
  toUnits(values: ArrayLike<number>): number[];
  toFrames(values: ArrayLike<number>): number[];
  /** Its own forecast, in the user's units, out of the `block`th [features, horizon] of `values`. */
  forecastIn(values: Float32Array, horizon: number, block?: number): number[];
}

/** Null for a category. */
export function windowColumn(picture: Picture, feature: number): WindowColumn | null {
  const { data, trace, width } = picture;
  const place = picture.columns[feature];
  if (!place) return null;
  const { index, centre, scale } = place;
  const { axis, x } = rowAxis(data);
  const origin = trace?.firstNoisedRow ?? 0;
  const [known, truth] = [columnOf(data, feature), truthColumn(picture, feature)];
  const y = { label: featureLabel(data.features[feature]) };
  const toUnits = (values: ArrayLike<number>): number[] => Array.from(values, (value) => centre + scale * value);
  const truthMark: Mark = {
    type: "dots",
    x: x.subarray(origin),
    y: truth.subarray(origin),
    ink: "truth",
    radius: 2.2,
    label: "Hidden truth",
  };
  return {
    index,
    x,
    known,
    truth,
    origin,
    ahead: x.subarray(origin),
    axes: { x: axis, y },
    aheadAxes: { x: rowAxis(data, Math.max(Math.min(origin, data.rows - 2), 0)).axis, y },
    observedMark: { type: "line", x, y: known, ink: "observed", label: "Observed" },
    truthMarks: truth.every(Number.isNaN) ? [] : [truthMark],
    toUnits,
    toFrames: (values) => Array.from(values, (value) => (value - centre) / (scale || 1)),
    forecastIn(values, horizon, block = 0): number[] {
      const first = (block * width + index) * horizon;
      return toUnits(values.subarray(first, first + data.rows - origin));
    },
  };
}
