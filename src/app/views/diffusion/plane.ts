import { extentOf } from "../../../chart/layout.ts";
import type { Axis, Numbers } from "../../../chart/spec.ts";

/** From points laid out as [rows, 2]. */
export function planePoints(points: Float32Array): { x: Float32Array; y: Float32Array } {
  return { x: points.filter((_, at) => at % 2 === 0), y: points.filter((_, at) => at % 2 === 1) };
}

/** Axes that hold all these points. */
export function axesAround(all: Record<"x" | "y", Numbers>[], across: string, up: string): { x: Axis; y: Axis } {
  const [x, y] = [all.map(({ x }) => x), all.map(({ y }) => y)];
  return { x: { label: across, domain: extentOf(x, 0.04) }, y: { label: up, domain: extentOf(y, 0.04) } };
}

export function planeAxes(frames: Float32Array[]): { x: Axis; y: Axis } {
  return axesAround(frames.map(planePoints), "First principal axis", "Second principal axis");
}
