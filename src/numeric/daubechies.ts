/** The Daubechies wavelet with four vanishing moments (eight taps), with periodic edges. */

const LOW = [
  0.2303778133088964, 0.7148465705529155, 0.6308807679298587, -0.027983769416859854, -0.18703481171909309,
  0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
];
const HIGH = LOW.map((_, tap) => (tap % 2 === 0 ? 1 : -1) * LOW[LOW.length - 1 - tap]);
const MOST_LEVELS = 8;

export interface WaveletBand {
  /** Details count from 1, the finest; the approximation is 0. */
  level: number;
  coefficients: Float32Array;
  /** The inverse transform of this band alone. */
  wave(): Float32Array;
}

/** An odd length is made even by repeating the last value. */
function analyse(series: Float32Array, filter: number[]): Float32Array {
  const half = Math.ceil(series.length / 2);
  const valueAt = (time: number): number => series[Math.min(time % (2 * half), series.length - 1)];
  return new Float32Array(half).map((_, at) =>
    filter.reduce((sum, weight, tap) => sum + weight * valueAt(2 * at + tap), 0),
  );
}

function synthesise(coefficients: Float32Array, filter: number[], length: number): Float32Array {
  const series = new Float32Array(2 * coefficients.length);
  coefficients.forEach((value, at) => {
    for (let tap = 0; tap < filter.length; tap++) series[(2 * at + tap) % series.length] += value * filter[tap];
  });
  return series.subarray(0, length);
}

/** As many levels as fit. The bands' waves add up to the series. */
export function waveletBands(series: Float32Array, level = 1): WaveletBand[] {
  if (series.length < LOW.length || level > MOST_LEVELS) {
    return [{ level: 0, coefficients: series, wave: () => series.slice() }];
  }
  const details = analyse(series, HIGH);
  const coarser = waveletBands(analyse(series, LOW), level + 1);
  return [
    { level, coefficients: details, wave: () => synthesise(details, HIGH, series.length) },
    ...coarser.map((band) => ({ ...band, wave: () => synthesise(band.wave(), LOW, series.length) })),
  ];
}
