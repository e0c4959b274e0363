/** Picking a series' frequencies by their amplitude, and turning them back into a series. */
import { fourierBasis, fourierTransform } from "./spectrum.ts";

export interface RankedSpectrum {
  amplitudes: number[];
  /** Bins from the strongest to the weakest; of two equal ones the lower comes first. */
  ranked: number[];
  /** The inverse transform of these bins alone. */
  wave(bins: readonly number[]): Float32Array;
}

export function rankedSpectrum(series: ArrayLike<number>): RankedSpectrum {
  const { length } = series;
  const { bins: count, cosine, sine } = fourierBasis(length);
  const { real, imaginary } = fourierTransform(series, 1);
  const amplitudes: number[] = [];
  const ranked: number[] = [];
  for (let bin = 0; bin < count; bin++) {
    amplitudes.push(Math.sqrt(real[bin] ** 2 + imaginary[bin] ** 2));
    let place = bin;
    for (; place > 0 && amplitudes[ranked[place - 1]] < amplitudes[bin]; place--) ranked[place] = ranked[place - 1];
    ranked[place] = bin;
  }
  return {
    amplitudes,
    ranked,
    wave(bins): Float32Array {
      const sum = new Float32Array(length);
      for (const bin of bins) {
        const weight = (bin === 0 || 2 * bin === length ? 1 : 2) / length;
        const [even, odd] = [weight * real[bin], weight * imaginary[bin]];
        for (let time = 0; time < length; time++) {
          sum[time] += even * cosine[time * count + bin] + odd * sine[time * count + bin];
        }
      }
      return sum;
    },
  };
}
