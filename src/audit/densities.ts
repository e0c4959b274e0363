/** Histograms of several samples of one column, on shared bins. */
import { clamp, deviation, quantileOfSorted, range, sorted } from "../numeric/summary.ts";
import type { Feature } from "../table/dataset.ts";
import { orNull } from "./scores.ts";

export interface Histogram {
  count: number;
  /** The share of the sample in each bin. The end bins also hold what lies beyond them. */
  shares: number[];
  deviation: number | null;
}

export interface Bins {
  name: string;
  /** One more than there are bins. Category k lies between k - 0.5 and k + 0.5. */
  edges: number[];
  categories: string[] | null;
}

const BINS = 30;

export function binsOf(feature: Feature, samples: ArrayLike<number>[]): Bins {
  const ends = samples.map(sorted).filter((sample) => sample.length > 0);
  const low = ends.length > 0 ? Math.min(...ends.map((sample) => quantileOfSorted(sample, 0.002))) : 0;
  const high = ends.length > 0 ? Math.max(...ends.map((sample) => quantileOfSorted(sample, 0.998))) : 0;
  const categories = feature.kind === "category" ? (feature.categories ?? []) : null;
  const stepped = (first: number, step: number, bins: number): Bins => ({
    name: feature.name,
    edges: range(bins + 1).map((bin) => first + bin * step),
    categories,
  });
  if (categories) return stepped(-0.5, 1, Math.max(1, categories.length));
  if (low === high) return stepped(low - 0.5, 1, 1);
  if (feature.kind !== "integer") return stepped(low, (high - low) / BINS, BINS);
  const span = Math.ceil(high) - Math.floor(low) + 1;
  const step = Math.ceil(span / BINS);
  return stepped(Math.floor(low) - 0.5, step, Math.ceil(span / step));
}

export function histogramOf({ edges }: Bins, sample: ArrayLike<number>): Histogram {
  const values = Float64Array.from(sample).filter((value) => !Number.isNaN(value));
  const bins = edges.length - 1;
  const shares = new Array<number>(bins).fill(0);
  for (const value of values) {
    shares[clamp(Math.floor((value - edges[0]) / (edges[1] - edges[0])) || 0, 0, bins - 1)] += 1 / values.length;
  }
  return { count: values.length, shares, deviation: orNull(deviation(values)) };
}

/** The largest gap between two cumulative histograms: the Kolmogorov-Smirnov distance on the bins. */
export function histogramDistance(a: Histogram, b: Histogram): number {
  let running = 0;
  let largest = 0;
  a.shares.forEach((share, bin) => {
    running += share - b.shares[bin];
    largest = Math.max(largest, Math.abs(running));
  });
  return largest;
}
