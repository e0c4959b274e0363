import type { Axis, Mark } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import { range } from "../../../../numeric/summary.ts";
import { frameColumn } from "../../diffusion/frames.ts";
import { axesAround } from "../../diffusion/plane.ts";

export interface Points {
  x: number[];
  y: number[];
}

/** In the user's units. */
export function rowPoints(picture: Picture, pair: number[], frame: Float32Array): Points {
  const [x, y] = pair.map((feature) => [...frameColumn(picture, frame, feature)]);
  return { x, y };
}

export function codePoints({ columns, width, data }: Picture, pair: number[], codes: Float32Array): Points {
  const [x, y] = pair.map((feature) =>
    range(data.rows).map((row) => codes[row * width + (columns[feature]?.index ?? 0)]),
  );
  return { x, y };
}

export function pointsAt({ x, y }: Points, rows: number[]): Points {
  return { x: rows.map((row) => x[row]), y: rows.map((row) => y[row]) };
}

/** The rows that lack one of the two columns. */
export function gappyRows({ data }: Picture, pair: number[]): number[] {
  const width = data.features.length;
  return range(data.rows).filter((row) => pair.some((feature) => Number.isNaN(data.values[row * width + feature])));
}

export function knownAndFilled(points: Points, gappy: number[]): Mark[] {
  const known = range(points.x.length).filter((row) => !gappy.includes(row));
  return [
    { type: "dots", ...pointsAt(points, known), ink: "observed", opacity: 0.35, label: "Observed" },
    { type: "dots", ...pointsAt(points, gappy), ink: "imputed", opacity: 0.8, label: "Filled" },
  ];
}

export function linesBetween(from: Points, to: Points, label: string): Mark {
  return { type: "segments", ...from, toX: to.x, toY: to.y, ink: "series4", width: 1, opacity: 0.7, label };
}

export function codeAxes(all: Points[]): { x: Axis; y: Axis } {
  return axesAround(all, "First column's coordinate", "Second column's coordinate");
}
