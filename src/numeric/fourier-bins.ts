/** Picking a series' frequencies by their amplitude, and turning them back into a series. */
import { fourierBasis } from "./spectrum.ts";

export interface RankedSpectrum {
  amplitudes: number[];
  /** Bins from the strongest to the weakest; of two equal ones the lower comes first. */
  ranked: number[];
  /** The inverse transform of these bins alone. */
  wave(bins: readonly number[]): Float32Array;
}

/** Training splits every series of every batch, so this halves the sums by pairing each time with its mirror image. */
function foldedTransform(series: ArrayLike<number>): Record<"real" | "imaginary", number[]> {
  const { length } = series;
  const { bins, cosine, sine } = fourierBasis(length);
  const [even, odd, real, imaginary]: number[][] = [[], [], [], []];
  for (let time = 0; time < bins; time++) {
    const mirrored = time > 0 && 2 * time < length ? series[length - time] : 0;
    even.push(series[time] + mirrored);
    odd.push(series[time] - mirrored);
  }
  for (let bin = 0; bin < bins; bin++) {
    let evenSum = 0;
    let oddSum = 0;
    // Time and bin may swap places in the basis.
    for (let time = 0, at = bin * bins; time < bins; time++, at++) {
      evenSum += even[time] * cosine[at];
      oddSum += odd[time] * sine[at];
    }
    real.push(evenSum);
    imaginary.push(oddSum);
  }
  return { real, imaginary };
}

export function rankedSpectrum(series: ArrayLike<number>): RankedSpectrum {
  const { length } = series;
  const { bins: count, cosine, sine } = fourierBasis(length);
  const { real, imaginary } = foldedTransform(series);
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
        const even = weight * real[bin];
        const odd = weight * imaginary[bin];
        for (let time = 0; time < length; time++) {
          sum[time] += even * cosine[time * count + bin] + odd * sine[time * count + bin];
        }
      }
      return sum;
    },
  };
}
