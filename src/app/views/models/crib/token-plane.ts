import { mean, range } from "../../../../numeric/summary.ts";

const ROUNDS = 30;

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** Projects [tokens, width] on the two principal axes of `reference`, which power iteration finds. */
export function tokenPlane(reference: Float32Array, width: number): (tokens: Float32Array) => number[][] {
  const rowsOf = (tokens: Float32Array): number[][] =>
    range(tokens.length / width).map((token) => [...tokens.subarray(token * width, (token + 1) * width)]);
  const centre = range(width).map((channel) => mean(rowsOf(reference).map((row) => row[channel])));
  let rest = rowsOf(reference).map((row) => row.map((value, channel) => value - centre[channel]));
  const axes = range(2).map(() => {
    let axis = range(width).map((channel) => Math.sin(channel + 1));
    for (let round = 0; round < ROUNDS; round++) {
      const along = rest.map((row) => dot(row, axis));
      const next = range(width).map((channel) => rest.reduce((sum, row, at) => sum + row[channel] * along[at], 0));
      const length = Math.hypot(...next) || 1;
      axis = next.map((value) => value / length);
    }
    rest = rest.map((row) => {
      const along = dot(row, axis);
      return row.map((value, channel) => value - along * axis[channel]);
    });
    return axis;
  });
  return (tokens) => axes.map((axis) => rowsOf(tokens).map((row) => dot(row, axis) - dot(centre, axis)));
}
