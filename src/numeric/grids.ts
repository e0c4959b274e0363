/** Cutting and joining arrays that hold a grid row by row. */
import { range } from "./summary.ts";

/** Cuts [series, length] into its series. */
export function eachSeries(values: Float32Array, length: number): Float32Array[] {
  return range(values.length / length).map((at) => values.subarray(at * length, (at + 1) * length));
}

export function joinSeries(series: readonly Float32Array[]): Float32Array {
  const joined = new Float32Array(series.reduce((sum, { length }) => sum + length, 0));
  let next = 0;
  for (const values of series) {
    joined.set(values, next);
    next += values.length;
  }
  return joined;
}

/** The `index`th run of `size` values. */
export function partOf(values: Float32Array, size: number, index: number): Float32Array {
  return values.subarray(index * size, (index + 1) * size);
}

export function gridColumn(grid: ArrayLike<number>, columns: number, column: number): number[] {
  return range(grid.length / columns).map((row) => grid[row * columns + column]);
}

/** [rows, columns] as [columns, rows]. */
export function transposed(grid: ArrayLike<number>, columns: number): number[] {
  return range(columns).flatMap((column) => gridColumn(grid, columns, column));
}

/** For each column, the positions of its cells. */
export function positionsByColumn(cells: Int32Array, width: number): number[][] {
  const positions = Array.from({ length: width }, (): number[] => []);
  cells.forEach((cell, position) => {
    positions[cell % width].push(position);
  });
  return positions;
}
