/** Symmetric positive-definite matrices with a band of varying width: every operation is linear in their size. */
import { dot } from "./cholesky.ts";
import { inWorkspace } from "./kernels/workspace.ts";

/** The upper triangle by rows. Row i holds columns i, i + 1, ... at `offsets[i]`, and ends no earlier than row i - 1. */
export interface Banded {
  offsets: Int32Array;
  entries: Float64Array;
}

function widestOf(offsets: Int32Array): number {
  let widest = 0;
  for (let row = 1; row < offsets.length; row++) widest = Math.max(widest, offsets[row] - offsets[row - 1]);
  return widest;
}

/** Overwrites the matrix with the upper factor U, U'U = matrix. */
export function factorBanded(matrix: Banded): Banded {
  const { offsets, entries } = matrix;
  const widest = widestOf(offsets);
  inWorkspace((space) => {
    const [starts, at, panel] = [space.place(offsets), space.place(entries), space.reserve(32 * (widest + 2))];
    space.routines.factorBanded(starts, at, panel, offsets.length - 1, widest);
    entries.set(space.view(Float64Array, at, entries.length));
  });
  return matrix;
}

/** Overwrites `vector` with the solution of U'x = vector. */
export function forwardBanded({ offsets, entries }: Banded, vector: Float64Array): Float64Array {
  for (let row = 0; row < vector.length; row++) {
    const from = offsets[row];
    const solved = vector[row] / entries[from];
    vector[row] = solved;
    for (let at = from + 1; at < offsets[row + 1]; at++) vector[row + at - from] -= entries[at] * solved;
  }
  return vector;
}

/** Overwrites the first `count` entries of `vector` with the solution of U x = vector, taking the rest as solved. */
export function backBanded({ offsets, entries }: Banded, vector: Float64Array, count = vector.length): Float64Array {
  for (let row = count - 1; row >= 0; row--) {
    const from = offsets[row];
    vector[row] = (vector[row] - dot(entries, from + 1, vector, row + 1, offsets[row + 1] - from - 1)) / entries[from];
  }
  return vector;
}

/** The entries of the inverse of U'U that lie within the band (Takahashi's recursion). */
export function inverseWithinBand({ offsets, entries }: Banded): Banded {
  const widest = widestOf(offsets);
  const slots = 2 ** Math.ceil(Math.log2(widest + 5));
  return inWorkspace((space) => {
    const [starts, at, panel] = [space.place(offsets), space.place(entries), space.reserve(64 * (widest + 2))];
    const ring = space.reserve(8 * slots * (2 * widest + 2));
    space.routines.inverseWithinBand(starts, at, panel, ring, offsets.length - 1, widest, slots);
    return { offsets, entries: space.view(Float64Array, at, entries.length).slice() };
  });
}
