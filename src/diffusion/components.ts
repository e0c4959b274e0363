/** A series as a sum of components, ordered by energy (Caldas, Kumar and Soares, eq. 18). */
import { waveletBands } from "../numeric/daubechies.ts";
import { rankedSpectrum } from "../numeric/fourier-bins.ts";
import { deviation, range } from "../numeric/summary.ts";

export type ComponentBasis = "fourier" | "wavelet";

export interface Component {
  values: Float32Array;
  /** Its frequency bin or wavelet level; null for the remainder. */
  source: number | null;
  /** Its share of the components' variance, which is the variance of the noise that replaces it. */
  share: number;
}

type Part = Omit<Component, "share">;

const LEAST_VARIANCE = 1e-5;

function strongestParts(series: Float32Array, basis: ComponentBasis, count: number): Part[] {
  if (count === 0) return [];
  if (basis === "wavelet") {
    return waveletBands(series)
      .map((band) => ({ band, spread: deviation(band.coefficients) }))
      .sort((a, b) => b.spread - a.spread)
      .slice(0, count)
      .map(({ band }) => ({ source: band.level, values: band.wave() }));
  }
  const { ranked, wave } = rankedSpectrum(series);
  return ranked
    .filter((bin) => bin > 0)
    .slice(0, count)
    .map((bin) => ({ source: bin, values: wave([bin]) }));
}

/** The `count` strongest sinusoids or bands and the remainder, weakest first. Too short a series gets empty ones. */
export function splitComponents(series: Float32Array, basis: ComponentBasis, count: number): Component[] {
  const found = strongestParts(series, basis, count);
  const remainder = series.map((value, time) => found.reduce((left, { values }) => left - values[time], value));
  const empty = range(count - found.length).map(() => ({ source: null, values: new Float32Array(series.length) }));
  const parts = [...empty, ...found, { source: null, values: remainder }].map((part) => ({
    ...part,
    share: Math.max(deviation(part.values) ** 2, LEAST_VARIANCE),
  }));
  const total = parts.reduce((sum, { share }) => sum + share, 0);
  return parts.map((part) => ({ ...part, share: part.share / total })).sort((a, b) => a.share - b.share);
}

export function sharesOf(components: readonly Component[]): number[] {
  return components.map(({ share }) => share);
}
