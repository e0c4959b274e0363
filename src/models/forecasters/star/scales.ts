/** STAR's scales, and the resampling between them. Plain maths, which its view uses too. */

export function strideOf(patch: number): number {
  return Math.ceil(patch / 2);
}

export function tokensIn(rows: number, patch: number): number {
  return Math.ceil(rows / strideOf(patch));
}

/** With `fitPatch`, a short horizon gets patches short enough to leave it at least four tokens, and so two scales. */
export function patchFor({ patch, fitPatch }: { patch: number; fitPatch: boolean }, horizon: number): number {
  return fitPatch ? Math.min(patch, 2 * Math.max(Math.floor(horizon / 4), 2)) : patch;
}

/** Doubling from 2, and ending at `tokens`. */
export function scaleSizes(tokens: number): number[] {
  const sizes: number[] = [];
  for (let size = 2; size < tokens; size *= 2) sizes.push(size);
  return [...sizes, tokens];
}

/** [from, to]: down by averaging over areas; up by straight lines through the centres, level at the ends. */
export function resampling(from: number, to: number): Float32Array {
  const matrix = new Float32Array(from * to);
  const ratio = from / to;
  for (let out = 0; out < to; out++) {
    const centre = Math.min(Math.max((out + 0.5) * ratio - 0.5, 0), from - 1);
    for (let source = 0; source < from; source++) {
      const overlap = Math.min(source + 1, (out + 1) * ratio) - Math.max(source, out * ratio);
      matrix[source * to + out] = Math.max(to < from ? overlap / ratio : 1 - Math.abs(source - centre), 0);
    }
  }
  return matrix;
}

/** A row vector times a matrix of as many rows. */
export function times(vector: ArrayLike<number>, matrix: Float32Array): Float32Array {
  const product = new Float32Array(matrix.length / vector.length);
  for (let row = 0; row < vector.length; row++) {
    for (let at = 0; at < product.length; at++) product[at] += vector[row] * matrix[row * product.length + at];
  }
  return product;
}

/** The coarse target: the series with no more detail than `points` values hold. */
export function blurred(series: ArrayLike<number>, points: number): Float32Array {
  return times(times(series, resampling(series.length, points)), resampling(points, series.length));
}

/** The points that each scale's coarse target keeps. */
export function scalePoints(horizon: number, patch: number): number[] {
  return scaleSizes(tokensIn(horizon, patch)).map((size) => Math.min(size * strideOf(patch), horizon));
}
