/** Symmetric positive-definite matrices with a band of varying width: every operation is linear in their size. */
import { dot } from "./cholesky.ts";

/** The upper triangle by rows. Row i holds columns i, i + 1, ... at `offsets[i]`, and ends no earlier than row i - 1. */
export interface Banded {
  offsets: Int32Array;
  entries: Float64Array;
}

/** Overwrites the matrix with the upper factor U, U'U = matrix. */
export function factorBanded(matrix: Banded): Banded {
  const { offsets, entries } = matrix;
  for (let row = 0; row + 1 < offsets.length; row++) {
    const [from, to] = [offsets[row], offsets[row + 1]];
    const pivot = Math.sqrt(Math.max(entries[from], 1e-12));
    entries[from] = pivot;
    for (let at = from + 1; at < to; at++) entries[at] /= pivot;
    for (let at = from + 1; at < to; at++) {
      const weight = entries[at];
      const shift = offsets[row + at - from] - at;
      for (let other = at; other < to; other++) entries[other + shift] -= weight * entries[other];
    }
  }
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
  const inverse = new Float64Array(entries.length);
  for (let row = offsets.length - 2; row >= 0; row--) {
    const [from, to] = [offsets[row], offsets[row + 1]];
    for (let at = from + 1; at < to; at++) {
      const weight = entries[at];
      const shift = offsets[row + at - from] - at;
      let sum = weight * inverse[at + shift];
      for (let other = at + 1; other < to; other++) {
        const known = inverse[other + shift];
        sum += entries[other] * known;
        inverse[other] -= weight * known;
      }
      inverse[at] = (inverse[at] - sum) / entries[from];
    }
    inverse[from] = (1 / entries[from] - dot(entries, from + 1, inverse, from + 1, to - from - 1)) / entries[from];
  }
  return { offsets, entries: inverse };
}
