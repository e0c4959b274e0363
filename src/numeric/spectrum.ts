/** Power spectra and their flatness, as StaTS defines them (Zhang et al. 2026, eq. 67-70). */

export const POWER_FLOOR = 1e-8;

export interface FourierBasis {
  bins: number;
  /** [length, bins]: a window times these gives the real and imaginary parts of its one-sided, unnormalised DFT. */
  cosine: Float64Array;
  sine: Float64Array;
}

const bases = new Map<number, FourierBasis>();

/** Windows are short and of any length, so a matrix product serves in place of an FFT. */
export function fourierBasis(length: number): FourierBasis {
  const known = bases.get(length);
  if (known) return known;
  const bins = Math.floor(length / 2) + 1;
  const angle = (index: number): number => (2 * Math.PI * Math.floor(index / bins) * (index % bins)) / length;
  const basis = {
    bins,
    cosine: Float64Array.from({ length: length * bins }, (_, index) => Math.cos(angle(index))),
    sine: Float64Array.from({ length: length * bins }, (_, index) => -Math.sin(angle(index))),
  };
  if (bases.size >= 16) bases.clear();
  bases.set(length, basis);
  return basis;
}

/** The DFT along time of a [length, channels] window; both parts are [channels, bins]. */
export function fourierTransform(
  window: ArrayLike<number>,
  channels: number,
): { real: Float64Array; imaginary: Float64Array } {
  const length = window.length / channels;
  const { bins, cosine, sine } = fourierBasis(length);
  const real = new Float64Array(channels * bins);
  const imaginary = new Float64Array(channels * bins);
  for (let time = 0; time < length; time++) {
    for (let channel = 0; channel < channels; channel++) {
      const value = window[time * channels + channel];
      for (let bin = 0; bin < bins; bin++) {
        real[channel * bins + bin] += value * cosine[time * bins + bin];
        imaginary[channel * bins + bin] += value * sine[time * bins + bin];
      }
    }
  }
  return { real, imaginary };
}

/** Power per frequency of a [length, channels] window, averaged over channels (eq. 67). */
export function powerSpectrum(window: ArrayLike<number>, channels: number): Float64Array {
  const { real, imaginary } = fourierTransform(window, channels);
  const power = new Float64Array(real.length / channels);
  for (let i = 0; i < real.length; i++) power[i % power.length] += (real[i] ** 2 + imaginary[i] ** 2) / channels;
  return power;
}

/** Geometric over arithmetic mean of the power: 1 when flat (eq. 69). */
export function flatness(power: ArrayLike<number>): number {
  let logs = 0;
  let sum = 0;
  for (let bin = 0; bin < power.length; bin++) {
    logs += Math.log(power[bin] + POWER_FLOOR);
    sum += power[bin] + POWER_FLOOR;
  }
  return Math.exp(logs / power.length) / (sum / power.length);
}

/** Each frequency's share of the power (eq. 68). */
export function powerShares(power: ArrayLike<number>): Float64Array {
  const floored = Float64Array.from(power, (value) => value + POWER_FLOOR);
  const sum = floored.reduce((total, value) => total + value, 0);
  return floored.map((value) => value / sum);
}

/** The KL divergence of the spectrum from a flat one: 0 when flat (eq. 70). */
export function divergenceFromFlat(power: ArrayLike<number>): number {
  return powerShares(power).reduce((total, share) => total + share * Math.log(power.length * share), 0);
}
