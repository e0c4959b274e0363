import { dot } from "./cholesky.ts";
import { range } from "./summary.ts";

const ITERATIONS = 40;

/** Projects rows of `width` values on the two directions along which `points` vary most, giving [rows, 2]. */
export function principalPlane(points: Float32Array, width: number): (rows: Float32Array) => Float32Array {
  const count = points.length / width;
  const means = range(width).map((at) => range(count).reduce((sum, row) => sum + points[row * width + at], 0) / count);
  const rest = Float64Array.from(points, (value, cell) => value - means[cell % width]);
  const axes = range(2).map((index) => {
    let axis = Float64Array.from({ length: width }, (_, at) => Math.cos(at + index));
    for (let round = 0; round < ITERATIONS; round++) {
      const next = new Float64Array(width);
      for (let row = 0; row < count; row++) {
        const along = dot(rest, row * width, axis, 0, width);
        for (let at = 0; at < width; at++) next[at] += along * rest[row * width + at];
      }
      const length = Math.hypot(...next) || 1;
      axis = next.map((value) => value / length);
    }
    for (let row = 0; row < count; row++) {
      const along = dot(rest, row * width, axis, 0, width);
      for (let at = 0; at < width; at++) rest[row * width + at] -= along * axis[at];
    }
    return axis;
  });
  return (rows) =>
    Float32Array.from({ length: (2 * rows.length) / width }, (_, at) =>
      axes[at % 2].reduce((sum, weight, part) => sum + weight * rows[(at >> 1) * width + part], 0),
    );
}
