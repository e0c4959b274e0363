/** Summaries of where a data set's gaps are, sized for drawing. */
import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { forEachRun } from "./runs.ts";

export interface MissingnessMatrix {
  bins: number;
  /** Bin b covers rows edges[b] to edges[b + 1] - 1. */
  edges: Int32Array;
  /** [bins, features]: the share of each bin's cells that are gaps, and that are hidden. */
  missing: Float32Array;
  hidden: Float32Array;
}

/** Gaps of `from` to `to` rows, both included. */
export interface LengthBin {
  from: number;
  to: number;
  gaps: number;
  cells: number;
}

export interface CoMissingness {
  /** The features that have both gaps and values, ordered so that those that go missing together are neighbours. */
  features: number[];
  /** [features, features] in that order: the correlation of being missing, from -1 to 1. */
  correlation: Float32Array;
  /** The most correlated pairs, strongest first. `rows` is how often both are missing. */
  pairs: { a: number; b: number; correlation: number; rows: number }[];
}

export function missingnessMatrix(data: Dataset, rowBins: number, hidden?: Uint8Array): MissingnessMatrix {
  const width = data.features.length;
  const bins = Math.max(1, Math.min(Math.floor(rowBins), data.rows));
  const edges = Int32Array.from({ length: bins + 1 }, (_, bin) => Math.floor((bin * data.rows) / bins));
  const matrix = { bins, edges, missing: new Float32Array(bins * width), hidden: new Float32Array(bins * width) };
  for (let bin = 0; bin < bins; bin++) {
    for (let cell = edges[bin] * width; cell < edges[bin + 1] * width; cell++) {
      if (Number.isNaN(data.values[cell])) matrix.missing[bin * width + (cell % width)]++;
      else if (hidden?.[cell]) matrix.hidden[bin * width + (cell % width)]++;
    }
    const rows = edges[bin + 1] - edges[bin] || 1;
    for (let at = bin * width; at < (bin + 1) * width; at++) {
      matrix.missing[at] /= rows;
      matrix.hidden[at] /= rows;
    }
  }
  return matrix;
}

/** Per feature, the share of its rows that are gaps, and that are hidden. */
export function columnShares(data: Dataset, hidden?: Uint8Array): { missing: Float32Array; hidden: Float32Array } {
  const matrix = missingnessMatrix(data, 1, hidden);
  return { missing: matrix.missing, hidden: matrix.hidden };
}

/** The lengths of the gaps, or of a mask's runs if one is given, in bins of 1, 2, 3-4, 5-8 and so on. */
export function gapLengths(data: Dataset, hidden?: Uint8Array): LengthBin[] {
  const bins: LengthBin[] = [];
  const marked = (cell: number): boolean => (hidden ? hidden[cell] === 1 : Number.isNaN(data.values[cell]));
  forEachRun(data, marked, ({ start, end }) => {
    const index = 32 - Math.clz32(end - start - 1);
    while (bins.length <= index)
      bins.push({ from: Math.floor(2 ** (bins.length - 1)) + 1, to: 2 ** bins.length, gaps: 0, cells: 0 });
    bins[index].gaps++;
    bins[index].cells += end - start;
  });
  return bins;
}

function sharedBits(a: Int32Array, b: Int32Array): number {
  let count = 0;
  for (let at = 0; at < a.length; at++) {
    let word = a[at] & b[at];
    word -= (word >>> 1) & 0x55555555;
    word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
    count += Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** Which columns go missing together. Gaps are packed 32 rows to a word, so hundreds of columns take moments. */
export function coMissingness(data: Dataset, mostPairs = 10): CoMissingness {
  const { rows, values } = data;
  const width = data.features.length;
  const bits = range(width).map(() => new Int32Array(Math.ceil(rows / 32)));
  for (let row = 0; row < rows; row++) {
    for (let feature = 0; feature < width; feature++)
      if (Number.isNaN(values[row * width + feature])) bits[feature][row >> 5] |= 1 << (row & 31);
  }
  const gaps = bits.map((column) => sharedBits(column, column));
  const gappy = range(width).filter((feature) => gaps[feature] > 0 && gaps[feature] < rows);
  const phi = new Float32Array(width * width);
  const pairs: CoMissingness["pairs"] = [];
  for (const a of gappy) {
    for (const b of gappy.filter((other) => other >= a)) {
      const both = sharedBits(bits[a], bits[b]);
      const correlation =
        (rows * both - gaps[a] * gaps[b]) / Math.sqrt(gaps[a] * (rows - gaps[a]) * gaps[b] * (rows - gaps[b]));
      phi[a * width + b] = correlation;
      phi[b * width + a] = correlation;
      if (a < b && correlation > 0.1) pairs.push({ a, b, correlation, rows: both });
    }
  }
  // A chain from the gappiest column, each followed by the closest one left.
  const rest = gappy.toSorted((a, b) => gaps[b] - gaps[a]);
  const features = rest.splice(0, 1);
  while (rest.length > 0) {
    const closeness = rest.map((feature) => phi[features[features.length - 1] * width + feature]);
    features.push(...rest.splice(closeness.indexOf(Math.max(...closeness)), 1));
  }
  const size = features.length;
  return {
    features,
    correlation: new Float32Array(size * size).map(
      (_, at) => phi[features[Math.floor(at / size)] * width + features[at % size]],
    ),
    pairs: pairs.sort((a, b) => b.correlation - a.correlation).slice(0, mostPairs),
  };
}
