/** Intervals from resampling whole clusters of cells, since the errors along one gap move together. */
import type { Random } from "../numeric/random.ts";
import { quantileOfSorted, range, sorted } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";

/** A score with its 95% interval, which is null when there are too few clusters to give one. */
export interface Estimate {
  value: number;
  interval: [low: number, high: number] | null;
}

export interface Resampling {
  /** The cluster of each item. */
  clusters: Int32Array;
  count: number;
  /** For each replicate, how often each cluster was taken. Sharing them makes comparisons paired. */
  weights: Uint16Array[];
}

const REPLICATES = 300;
export const FEWEST_CLUSTERS = 5;

/** For each of the ascending cells, the first row and the length of its run down the column. */
export function runsOf(data: Dataset, cells: Int32Array): { first: Int32Array; length: Int32Array } {
  const width = data.features.length;
  const starts = new Set(data.groups.map((group) => group.start));
  const head = new Int32Array(cells.length);
  const sizes = new Int32Array(cells.length);
  const latest = new Int32Array(width).fill(-1);
  cells.forEach((cell, position) => {
    const above = latest[cell % width];
    const joined = data.kind === "series" && cells[above] === cell - width && !starts.has(Math.floor(cell / width));
    head[position] = joined ? head[above] : position;
    sizes[head[position]]++;
    latest[cell % width] = position;
  });
  return { first: head.map((at) => Math.floor(cells[at] / width)), length: head.map((at) => sizes[at]) };
}

/** Items with one key form a cluster. Beyond `most` clusters, neighbouring keys are joined. */
export function resample(keys: Int32Array, random: Random, most = 400): Resampling {
  const distinct = [...new Set(keys)].sort((a, b) => a - b);
  const count = Math.min(distinct.length, most);
  const places = new Map(distinct.map((key, rank) => [key, Math.floor((rank * count) / distinct.length)]));
  const weights = range(REPLICATES).map(() => {
    const taken = new Uint16Array(count);
    for (let i = 0; i < count; i++) taken[random.integer(count)]++;
    return taken;
  });
  return { clusters: keys.map((key) => places.get(key) ?? 0), count, weights };
}

/** A cluster is a row of a table, or the runs of a series that begin in one row. */
export function resampleCells(data: Dataset, cells: Int32Array, random: Random): Resampling {
  return resample(runsOf(data, cells).first, random);
}

/** The middle 95% of the replicates. */
export function percentileInterval(replicates: number[]): [number, number] {
  const ascending = sorted(replicates);
  return [quantileOfSorted(ascending, 0.025), quantileOfSorted(ascending, 0.975)];
}

export function intervalOf(replicates: number[], clusters: number): Estimate["interval"] {
  return clusters < FEWEST_CLUSTERS ? null : percentileInterval(replicates);
}

/** The mean of one value per item, over `items` or all of them. NaN is left out; null if nothing remains. */
export function estimateMean(values: Float64Array, resampling: Resampling, items?: number[]): Estimate | null {
  const [sums, counts] = [new Float64Array(resampling.count), new Float64Array(resampling.count)];
  for (const item of items ?? values.keys()) {
    if (Number.isNaN(values[item])) continue;
    sums[resampling.clusters[item]] += values[item];
    counts[resampling.clusters[item]]++;
  }
  const used = range(resampling.count).filter((cluster) => counts[cluster] > 0);
  if (used.length === 0) return null;
  const meanUnder = (weights?: Uint16Array): number => {
    let sum = 0;
    let count = 0;
    for (const cluster of used) {
      sum += (weights ? weights[cluster] : 1) * sums[cluster];
      count += (weights ? weights[cluster] : 1) * counts[cluster];
    }
    return sum / count;
  };
  return { value: meanUnder(), interval: intervalOf(resampling.weights.map(meanUnder), used.length) };
}

/** `change` must be increasing. */
export function mapEstimate(estimate: Estimate | null, change: (value: number) => number): Estimate | null {
  if (!estimate) return null;
  const { value, interval } = estimate;
  return { value: change(value), interval: interval && [change(interval[0]), change(interval[1])] };
}

/** True unless the interval lies wholly on one side of 0. */
export function mayBeZero({ interval }: Estimate): boolean {
  return !interval || (interval[0] <= 0 && interval[1] >= 0);
}
