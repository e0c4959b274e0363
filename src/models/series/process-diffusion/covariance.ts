/** The noise process on a series' own time stamps. Plain maths, which the view uses too. */
import { cholesky } from "../../../numeric/cholesky.ts";
import type { Kernel } from "./types.ts";

/** Keeps a smooth kernel, or a repeated time stamp, from making the matrix singular. */
const DIAGONAL = 1e-4;

/** Sigma, [points, points]. */
export function covariance(times: ArrayLike<number>, { noise, noiseLength }: Kernel): Float64Array {
  const size = times.length;
  return new Float64Array(size * size).map((_, at) => {
    const [i, j] = [Math.floor(at / size), at % size];
    if (noise === "white") return Number(i === j);
    const apart = Math.abs(times[i] - times[j]) / noiseLength;
    return Math.exp(noise === "gp" ? -apart * apart : -apart);
  });
}

/** The lower factor L, with L L' = Sigma. */
export function noiseFactor(times: ArrayLike<number>, kernel: Kernel, diagonal = DIAGONAL): Float64Array {
  const sigma = covariance(times, kernel);
  if (kernel.noise !== "white") for (let at = 0; at < sigma.length; at += times.length + 1) sigma[at] += diagonal;
  return cholesky(sigma, times.length);
}

/** L w, for `white` [points, channels]: correlated along time, and independent between channels. */
export function coloured(lower: ArrayLike<number>, white: Float32Array): Float32Array {
  const size = Math.sqrt(lower.length);
  const channels = white.length / size;
  return white.map((_, cell) => {
    const [row, channel] = [Math.floor(cell / channels), cell % channels];
    let sum = 0;
    for (let other = 0; other <= row; other++) sum += lower[row * size + other] * white[other * channels + channel];
    return sum;
  });
}
