/** X'X and its lagged kin, on SIMD. */
import { inWorkspace } from "./kernels/workspace.ts";

/** Rows taken at a time, so that they stay in the cache while every column passes over them. */
const CACHED_BYTES = 200_000;

/**
 * Adds to `into`, which is [width, span], each cell of a row times the `span` values from that row's start. `values` is
 * [rows, width], and longer by `span` - `width` if the span reaches into later rows.
 */
export function addCrossProducts(
  into: Float64Array,
  values: Float64Array,
  width: number,
  span: number,
  rows: number,
): void {
  if (rows <= 0) return;
  inWorkspace((space) => {
    const [sums, table] = [
      space.place(into),
      space.place(values.subarray(0, (rows - 1) * width + Math.max(span, width))),
    ];
    const step = 4 * Math.ceil(CACHED_BYTES / (32 * width));
    for (let row = 0; row < rows; row += step) {
      const [first, count] = [table + 8 * row * width, Math.min(step, rows - row)];
      for (let column = 0; column < width; column++)
        space.routines.addRows(sums + 8 * column * span, first, first + 8 * column, 8 * width, count, 8 * span);
    }
    into.set(space.view(Float64Array, sums, into.length));
  });
}

/** A B': the inner product of every row of `a` with every row of `b`, each `length` long. */
export function rowProducts(a: Float64Array, b: Float64Array, length: number): Float64Array {
  const [rows, columns] = [a.length / length, b.length / length];
  return inWorkspace((space) => {
    const [left, right, into] = [space.place(a), space.place(b), space.reserve(8 * rows * columns)];
    space.routines.dotRows(left, right, into, rows, columns, 8 * length);
    return space.view(Float64Array, into, rows * columns).slice();
  });
}
