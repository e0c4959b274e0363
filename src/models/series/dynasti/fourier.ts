/** FDynaSTI's code of a window: F cosines, F sines, a level and a slope. Plain maths, so the view can use it. */
import { createRandom } from "../../../numeric/random.ts";
import { mean, range } from "../../../numeric/summary.ts";
import type { FourierSettings } from "./types.ts";

/** Phi, as its 2F + 2 columns. */
export type Basis = Float64Array[];

const FIT_RATE = 0.01;

export function fourierBasis(rows: number, harmonics: number): Basis {
  const column = (of: (row: number) => number): Float64Array => Float64Array.from(range(rows), of);
  const waves = (wave: (angle: number) => number): Basis =>
    range(harmonics).map((at) => column((row) => wave((2 * Math.PI * (at + 1) * row) / rows)));
  return [...waves(Math.cos), ...waves(Math.sin), column(() => 1), column((row) => (2 * row) / (rows - 1) - 1)];
}

export function curveOf(basis: Basis, code: ArrayLike<number>): Float64Array {
  const curve = new Float64Array(basis[0].length);
  basis.forEach((column, at) => {
    for (let row = 0; row < curve.length; row++) curve[row] += code[at] * column[row];
  });
  return curve;
}

function sumOver(rows: number[], a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (const row of rows) sum += a[row] * b[row];
  return sum;
}

/** A least-squares line, and the Fourier transform of what it leaves, with gaps as 0. */
function transformStart(basis: Basis, series: ArrayLike<number>, seen: number[]): Float64Array {
  const ramp = basis[basis.length - 1];
  const [middle, average] = [ramp, series].map((values) => mean(seen.map((row) => values[row])));
  const centred = ramp.map((value) => value - middle);
  const slope = sumOver(seen, centred, series) / sumOver(seen, centred, centred);
  const level = average - slope * middle;
  const rest = ramp.map((value, row) => series[row] - level - slope * value);
  const waves = basis.slice(0, -2).map((wave) => (2 / series.length) * sumOver(seen, wave, rest));
  return Float64Array.from([...waves, level, slope]);
}

/** Null for a series with fewer readings than the code has numbers. */
export function fitCode(
  basis: Basis,
  series: ArrayLike<number>,
  { fitSteps, fourierStart }: Omit<FourierSettings, "harmonics">,
): Float64Array | null {
  const size = basis.length;
  const seen = range(series.length).filter((row) => !Number.isNaN(series[row]));
  if (seen.length < size) return null;
  const random = createRandom(Math.round(1e6 * mean(series)));
  const code =
    fourierStart === "random" ? Float64Array.from(basis, () => random.normal()) : transformStart(basis, series, seen);
  // The squared error is quadratic in the code, so its gradient needs the rows only once.
  const gram = basis.map((a) => Float64Array.from(basis, (b) => sumOver(seen, a, b)));
  const aims = basis.map((column) => sumOver(seen, column, series));
  const [first, second] = [new Float64Array(size), new Float64Array(size)];
  for (let step = 1; step <= fitSteps; step++) {
    for (let at = 0; at < size; at++) {
      let gradient = -aims[at];
      for (let other = 0; other < size; other++) gradient += gram[at][other] * code[other];
      gradient *= 2 / seen.length;
      first[at] += 0.1 * (gradient - first[at]);
      second[at] += 0.001 * (gradient * gradient - second[at]);
    }
    const [firstShare, secondShare] = [1 - 0.9 ** step, 1 - 0.999 ** step];
    for (let at = 0; at < size; at++)
      code[at] -= (FIT_RATE * first[at]) / firstShare / (Math.sqrt(second[at] / secondShare) + 1e-8);
  }
  return code;
}
