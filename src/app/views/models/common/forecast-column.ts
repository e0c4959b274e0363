/** Reading the traced window of a forecaster, whose probes are in its own normalised scale. */
import type { Axis, Mark, Numbers } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import { partOf } from "../../../../numeric/grids.ts";
import { range } from "../../../../numeric/summary.ts";
import { featureLabel } from "../../../charts/data-axes.ts";
import { truthColumn } from "../../diffusion/frames.ts";
import { placeOf } from "./grids.ts";

export const FROM_ORIGIN: Axis = { label: "Rows from the forecast's start", whole: true };
export const AHEAD: Axis = { label: "Rows ahead", whole: true };

export interface ShownColumn {
  /** Its place among the model's columns. */
  column: number;
  y: Axis;
  /** Positions of the history's rows, which end at 0, and of the horizon's. */
  past: number[];
  ahead: number[];
  /** This column's series in a list of [columns, any length]. */
  own(values: Float32Array): Float32Array;
  inUnits(values: Numbers): number[];
  /** The values that came true, where they are known. */
  truth: number[];
  truthMarks: Mark[];
}

export function shownColumn(
  picture: Picture,
  { names, window, horizon }: { names: string[]; window: number; horizon: number },
  feature: number,
): ShownColumn {
  const column = placeOf(picture, names, feature);
  const { centre = 0, scale = 1 } = picture.columns[feature] ?? {};
  const ahead = range(horizon).map((row) => row + 1);
  const truth = picture.columns[feature] ? [...truthColumn(picture, feature).subarray(-horizon)] : [];
  return {
    column,
    y: { label: featureLabel(picture.data.features[feature]) },
    past: range(window).map((row) => row + 1 - window),
    ahead,
    own: (values) => partOf(values, values.length / names.length, column),
    inUnits: (values) => Array.from(values, (value) => centre + scale * value),
    truth,
    truthMarks: truth.some(Number.isFinite)
      ? [{ type: "dots", x: ahead, y: truth, ink: "truth", radius: 2.2, label: "Truth" }]
      : [],
  };
}

/** The least, the greatest and the mean of some paths at each row. */
export function envelope(paths: Numbers[]): Record<"low" | "high" | "middle", number[]> {
  const rows = range(paths[0].length).map((row) => paths.map((path) => path[row]));
  return {
    low: rows.map((values) => Math.min(...values)),
    high: rows.map((values) => Math.max(...values)),
    middle: rows.map((values) => values.reduce((sum, value) => sum + value) / values.length),
  };
}

export function fanMarks(x: number[], paths: Numbers[]): Mark[] {
  const { low, high, middle } = envelope(paths);
  return [
    { type: "band", x, low, high, ink: "imputed", opacity: 0.18, label: `Range of ${paths.length} draws` },
    { type: "line", x, y: middle, ink: "imputed", width: 2, label: "Their mean" },
  ];
}
