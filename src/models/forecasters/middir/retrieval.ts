/** Finding the stored cases whose keys point the same way as a column's, in one pool for all columns. */

import { eachSeries } from "../../../numeric/grids.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { type Dataset, datasetOf } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";
import { read } from "../../../tensor/index.ts";
import { type NormalisedWindows, normaliseWindows } from "../common/windows.ts";
import type { MiddirNetwork } from "./network.ts";
import type { Memory } from "./types.ts";

const SERIES_PER_PASS = 1024;

export interface Entry {
  key: Float32Array;
  /** In the scale of its own history. */
  future: Float32Array;
}

export interface StoredCase extends Entry {
  start: number;
  column: number;
}

export type Match<Found> = Found & { similarity: number };

function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** The `count` entries of the greatest cosine similarity, best first. */
export function nearest<Found extends Entry>(entries: Found[], query: Float32Array, count: number): Match<Found>[] {
  const size = dot(query, query);
  const best: Match<Found>[] = [];
  for (const entry of entries) {
    const similarity = dot(entry.key, query) / (Math.sqrt(size * dot(entry.key, entry.key)) || 1);
    if (best.length === count && similarity <= best[count - 1].similarity) continue;
    best.splice(best.findLastIndex((other) => other.similarity >= similarity) + 1, 0, { ...entry, similarity });
    best.length = Math.min(best.length, count);
  }
  return best;
}

/** The futures' mean, weighted by similarity unless some match points away. Null without a match. */
export function referenceOf(matches: Match<Entry>[]): Float32Array | null {
  if (matches.length === 0) return null;
  const plain = matches.some(({ similarity }) => similarity <= 0);
  const weights = matches.map(({ similarity }) => (plain ? 1 : similarity));
  const usual = mean(weights);
  return matches[0].future.map((_, row) => mean(matches.map(({ future }, at) => weights[at] * future[row])) / usual);
}

export class CaseIndex {
  private readonly stored: Dataset;
  private cases?: Promise<StoredCase[]>;

  constructor(
    private readonly network: MiddirNetwork,
    readonly memory: Memory,
  ) {
    this.stored = datasetOf("series", range(network.shape.features).map(String), memory.values);
  }

  windowsAt(starts: ArrayLike<number>): NormalisedWindows {
    const places = Array.from(starts, (start) => ({ start, group: this.stored.groups[0] }));
    return normaliseWindows(this.stored, places, this.network.shape.window, this.network.shape.horizon);
  }

  /** Keys are computed when first needed, so they always belong to the weights in use. */
  private async build(): Promise<StoredCase[]> {
    const { shape, settings, encode } = this.network;
    const perPass = Math.ceil(SERIES_PER_PASS / shape.features);
    const cases: StoredCase[] = [];
    for (let first = 0; first < this.memory.starts.length; first += perPass) {
      const starts = this.memory.starts.subarray(first, first + perPass);
      const { history, target, observed } = this.windowsAt(starts);
      const [futures, seen] = [target, observed].map((values) => eachSeries(values, shape.horizon));
      eachSeries(await read(() => encode(history)), settings.keyWidth).forEach((key, at) => {
        const place = { start: starts[Math.floor(at / shape.features)], column: at % shape.features };
        if (mean(seen[at]) >= 0.5) cases.push({ key, future: futures[at], ...place });
      });
    }
    return cases;
  }

  /** The matches of each column of each window. A case whose future overlaps the asked one in time is passed over. */
  async retrieve(data: Dataset, places: Window[], keys: Float32Array): Promise<Match<StoredCase>[][]> {
    const { shape, settings } = this.network;
    const { features, window, horizon } = shape;
    this.cases ??= this.build();
    const [cases, queries, { stamps }] = [await this.cases, eachSeries(keys, settings.keyWidth), this.memory];
    return places.flatMap(({ start, group }, index) => {
      const [from, to] = [start + window, group.end - 1].map((row) => data.time?.stamps[row] ?? Number.NaN);
      const overlaps = (first: number): boolean =>
        !!stamps && stamps[first] <= to && stamps[first + horizon - 1] >= from;
      const allowed = cases.filter((stored) => !overlaps(stored.start + window));
      return queries
        .slice(index * features, (index + 1) * features)
        .map((query) => nearest(allowed, query, settings.neighbours));
    });
  }
}
