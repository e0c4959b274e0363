/** Cholesky factors of dense row-major matrices, on typed arrays because the fitting loops live here. */

/** The lower factor L with L L' = `matrix`. A pivot that rounding pushed below `floor` is raised to it. */
export function cholesky(matrix: Float64Array, size: number, floor = 1e-12): Float64Array {
  const lower = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i * size + j] - dot(lower, i * size, lower, j * size, j);
      lower[i * size + j] = i === j ? Math.sqrt(Math.max(rest, floor)) : rest / lower[j * size + j];
    }
  }
  return lower;
}

/** The inner product of `length` entries, from a place in each array. */
export function dot(a: Float64Array, aFrom: number, b: Float64Array, bFrom: number, length: number): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < length; i += 2) {
    even += a[aFrom + i] * b[bFrom + i];
    odd += a[aFrom + i + 1] * b[bFrom + i + 1];
  }
  return i < length ? even + odd + a[aFrom + i] * b[bFrom + i] : even + odd;
}

/** Overwrites `vector` with the solution of L x = vector. */
export function solveLower(lower: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let i = 0; i < size; i++) vector[i] = (vector[i] - dot(lower, i * size, vector, 0, i)) / lower[i * size + i];
  return vector;
}

/** Overwrites `vector` with the solution of L' x = vector. */
export function solveUpper(lower: Float64Array, vector: Float64Array): Float64Array {
  const size = vector.length;
  for (let i = size - 1; i >= 0; i--) {
    vector[i] /= lower[i * size + i];
    for (let j = 0; j < i; j++) vector[j] -= lower[i * size + j] * vector[i];
  }
  return vector;
}

/** Overwrites `vector` with the solution of L L' x = vector. */
export function solveCholesky(lower: Float64Array, vector: Float64Array): Float64Array {
  return solveUpper(lower, solveLower(lower, vector));
}

/** The inverse of a lower factor, itself lower triangular. */
export function invertLower(lower: Float64Array, size: number): Float64Array {
  const inverse = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = inverse.subarray(i * size, i * size + i + 1);
    row[i] = 1;
    for (let k = 0; k < i; k++) {
      const weight = lower[i * size + k];
      for (let j = 0; j <= k; j++) row[j] -= weight * inverse[k * size + j];
    }
    for (let j = 0; j <= i; j++) row[j] /= lower[i * size + i];
  }
  return inverse;
}
