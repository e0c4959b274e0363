/** Noise as a function of a key and a cell's index, so that any backend can make the same noise in parallel. */
import { scramble } from "../../numeric/random.ts";

export type NoiseKey = [low: number, high: number];

/** Giles's single-precision inverse error function (2010), highest power first: near the centre, and in the tails. */
export const CENTRE_SERIES: readonly number[] = [
  2.8102264e-8, 3.4327394e-7, -3.5233877e-6, -4.3915065e-6, 0.00021858087, -0.001253725, -0.0041776816, 0.24664073,
  1.5014094,
];
export const TAIL_SERIES: readonly number[] = [
  -0.00020021426, 0.00010095056, 0.0013493432, -0.0036734284, 0.0057395077, -0.0076224613, 0.00943887, 1.001674,
  2.8329768,
];

/** Strictly between 0 and 1, and exact in single precision. */
export function uniformAt(index: number, [low, high]: NoiseKey): number {
  return ((scramble(scramble((index + low) | 0) ^ high) >>> 9) + 0.5) / 2 ** 23;
}

export function normalAt(index: number, key: NoiseKey): number {
  const uniform = uniformAt(index, key);
  const w = -Math.log(4 * uniform * (1 - uniform));
  const at = w < 5 ? w - 2.5 : Math.sqrt(w) - 3;
  let series = 0;
  for (const term of w < 5 ? CENTRE_SERIES : TAIL_SERIES) series = series * at + term;
  return Math.SQRT2 * series * (2 * uniform - 1);
}
