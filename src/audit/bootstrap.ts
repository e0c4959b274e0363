/** Intervals from resampling whole clusters of cells, since errors that are near in time move together. */
import type { Random } from "../numeric/random.ts";
import { studentQuantile } from "../numeric/student.ts";
import { clamp, mean, median, quantileOfSorted, range, sorted } from "../numeric/summary.ts";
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
  /** Whether each cluster follows the one before it in time, and so may share its luck. */
  ordered: boolean;
}

const REPLICATES = 300;
/** A series is cut into at most this many stretches, so that each outlasts a spell of good or bad luck. */
const MOST_STRETCHES = 50;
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
export function clustered(keys: Int32Array, ordered: boolean, most = 400): Resampling {
  const distinct = [...new Set(keys)].sort((a, b) => a - b);
  const count = Math.min(distinct.length, most);
  const places = new Map(distinct.map((key, rank) => [key, Math.floor((rank * count) / distinct.length)]));
  return { clusters: keys.map((key) => places.get(key) ?? 0), count, ordered };
}

/** A cluster is a row of a table, or the runs of a series that begin in one stretch, at least as long as a typical run. */
export function clusterGaps(data: Dataset, cells: Int32Array): Resampling {
  const { first, length } = runsOf(data, cells);
  if (data.kind === "table") return clustered(first, false);
  const stretch = Math.max(median(length), data.rows / MOST_STRETCHES);
  return clustered(
    first.map((row) => Math.floor(row / stretch)),
    true,
  );
}

/** A cluster is the forecasts whose origins lie within one horizon. Each group of `data` has one of the ascending origins. */
export function clusterForecasts(data: Dataset, cells: Int32Array, origins: number[], horizon: number): Resampling {
  const stretches = new Int32Array(data.rows);
  let first = origins[0];
  data.groups.forEach(({ start, end }, group) => {
    if (origins[group] >= first + horizon) first = origins[group];
    stretches.fill(first, start, end);
  });
  return clustered(
    cells.map((cell) => stretches[Math.floor(cell / data.features.length)]),
    true,
  );
}

/** For each bootstrap replicate, how often each cluster is taken. */
export function bootstrapWeights(count: number, random: Random): Uint16Array[] {
  return range(REPLICATES).map(() => {
    const taken = new Uint16Array(count);
    for (let i = 0; i < count; i++) taken[random.integer(count)]++;
    return taken;
  });
}

/** The middle 95% of the replicates. */
export function percentileInterval(replicates: number[]): [number, number] {
  const ascending = sorted(replicates);
  return [quantileOfSorted(ascending, 0.025), quantileOfSorted(ascending, 0.975)];
}

export function intervalOf(replicates: number[], clusters: number): Estimate["interval"] {
  return clusters < FEWEST_CLUSTERS ? null : percentileInterval(replicates);
}

const quantiles = new Map<string, number>();

function quantileFor(degreesOfFreedom: number, confidence: number): number {
  const key = `${degreesOfFreedom} ${confidence}`;
  if (!quantiles.has(key)) quantiles.set(key, studentQuantile(degreesOfFreedom, confidence));
  return quantiles.get(key) as number;
}

/**
 * The mean of one value per item, over `items` or all of them. NaN is left out; null if nothing remains.
 * The interval is a jackknife's over the clusters, since a bootstrap's is too short when they are few or uneven.
 */
export function jackknife(
  values: Float64Array,
  resampling: Resampling,
  items?: number[],
  confidence = 0.95,
): Estimate | null {
  const [sums, counts] = [new Float64Array(resampling.count), new Float64Array(resampling.count)];
  let [sum, count] = [0, 0];
  for (const item of items ?? values.keys()) {
    if (Number.isNaN(values[item])) continue;
    sums[resampling.clusters[item]] += values[item];
    counts[resampling.clusters[item]]++;
    sum += values[item];
    count++;
  }
  const used = range(resampling.count).filter((cluster) => counts[cluster] > 0);
  if (used.length === 0) return null;
  const value = sum / count;
  if (used.length < FEWEST_CLUSTERS) return { value, interval: null };
  const moves = used.map((cluster) => (sum - sums[cluster]) / (count - counts[cluster]) - value);
  const shared = resampling.ordered ? mean(moves.slice(1).map((move, at) => move * moves[at])) : 0;
  const variance = (used.length - 1) * (mean(moves.map((move) => move * move)) + 2 * Math.max(shared, 0));
  // Kish's count: a few large clusters among many small ones are worth only a few.
  const worth = count ** 2 / counts.reduce((squares, size) => squares + size * size, 0);
  const margin = quantileFor(Math.max(Math.round(worth) - 1, 1), confidence) * Math.sqrt(variance);
  return { value, interval: [value - margin, value + margin] };
}

/** As `jackknife`, for a score: its interval keeps within the values that occur. */
export function estimateMean(...given: Parameters<typeof jackknife>): Estimate | null {
  const [[values, , items], estimate] = [given, jackknife(...given)];
  if (!estimate?.interval) return estimate;
  let [least, most] = [estimate.value, estimate.value];
  for (const item of items ?? values.keys()) {
    if (values[item] < least) least = values[item];
    if (values[item] > most) most = values[item];
  }
  const [low, high] = estimate.interval.map((end) => clamp(end, least, most));
  return { value: estimate.value, interval: [low, high] };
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
