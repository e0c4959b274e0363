/** The rows of a table that are kept to compare others with, and the search among them. */
import { Workspace } from "../../../numeric/kernels/workspace.ts";
import type { Random } from "../../../numeric/random.ts";
import { clamp, mean, range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { relatedColumns } from "../common/teacher.ts";
import type { Anchor } from "../gaussian/anchor.ts";
import type { Layout, Reference } from "./types.ts";

type Metric = Reference["metrics"][number];

/** A search costs this many cells. */
const MOST_CELLS = 70_000;
const MOST_COMPARED = 24;
/** The most that a squared difference counts, and the doubt of a category's gap. */
const CAPS = { number: 9, category: 1 };
const CATEGORY_DOUBT = 0.3;
/** The share of cells in which even twins differ. */
const TWINS_DIFFER = 0.25;
const LEARNING = { steps: 50, batch: 12, neighbours: 32, rate: 0.15, pull: 0.03 };

export class RowSearch {
  readonly space = new Workspace();
  readonly rows: number;
  /** Of every row from the last one compared. */
  readonly distances: Float32Array;
  readonly mismatches: Float32Array;
  readonly caps: number[];
  private readonly at: Record<"values" | "doubts" | "barred" | "distances" | "mismatches" | "found", number>;
  private readonly counts: Map<number, number>[];

  /** `spare` bytes are reserved at `spareAt`, since the views would not survive a later reservation. */
  readonly spareAt: number;

  constructor(
    readonly reference: Pick<Reference, "values" | "doubts">,
    { columns }: Layout,
    spare = 0,
  ) {
    const { values, doubts } = reference;
    const { space } = this;
    const rows = values.length / columns.length;
    this.rows = rows;
    this.caps = columns.map(({ counts }) => (counts.length > 0 ? CAPS.category : CAPS.number));
    const [distances, mismatches, found] = [0, 1, 2].map(() => space.reserve(4 * rows));
    const barred = space.place(doubts.map((doubt) => (doubt > 0 ? Infinity : 0)));
    this.at = { values: space.place(values), doubts: space.place(doubts), barred, distances, mismatches, found };
    this.spareAt = space.reserve(spare);
    this.distances = space.view(Float32Array, distances, rows);
    this.mismatches = space.view(Float32Array, mismatches, rows);
    this.counts = columns.map((_, column) => {
      const counts = new Map<number, number>();
      for (let at = column * rows; at < (column + 1) * rows; at++)
        if (doubts[at] === 0) counts.set(values[at], (counts.get(values[at]) ?? 0) + 1);
      return counts;
    });
  }

  /** Compares `row` with all that hold the feature, bar `own`. A rare value that is shared counts most against a mismatch. */
  compare(row: ArrayLike<number>, feature: number, { columns, weights }: Metric, own: number): void {
    const { at, rows, space } = this;
    this.distances.set(space.view(Float32Array, at.barred + 4 * feature * rows, rows));
    if (own >= 0) this.distances[own] = Infinity;
    this.mismatches.set(this.distances);
    columns.forEach((column, place) => {
      const value = Math.fround(row[column]);
      if (Number.isNaN(value)) return;
      const others = (this.counts[column].get(value) ?? 0) - Number(own >= 0);
      const share = clamp(others, 1, rows) / (rows + 1);
      const ifSame = -Math.log(TWINS_DIFFER + (1 - TWINS_DIFFER) / share);
      const lists = [at.values + 4 * column * rows, at.doubts + 4 * column * rows, at.distances, at.mismatches];
      space.routines.compareRows(
        ...lists,
        rows,
        value,
        weights[place],
        this.caps[column],
        ifSame,
        -Math.log(TWINS_DIFFER),
      );
    });
  }

  /** Up to `wanted` rows, nearest first. Valid until the next call. */
  nearest(by: "distances" | "mismatches", wanted: number): Int32Array {
    const { at, space } = this;
    return space.view(Int32Array, at.found, space.routines.leastOf(at[by], at.found, this.rows, wanted));
  }
}

/** Adds the slope, by the logarithm of each weight, of the squared error of the kernel-weighted mean of a row's nearest. */
function addSlopes(search: RowSearch, feature: number, metric: Metric, own: number, slopes: Float64Array): void {
  const { rows, caps, distances } = search;
  const { values, doubts } = search.reference;
  const row = caps.map((_, column) => (doubts[column * rows + own] > 0 ? Number.NaN : values[column * rows + own]));
  search.compare(row, feature, metric, own);
  const near = Array.from(search.nearest("distances", LEARNING.neighbours));
  const isCategory = caps[feature] === CAPS.category;
  const misses = near.map((other) => values[feature * rows + other] - row[feature]);
  const errors = isCategory ? misses.map((miss) => Number(miss !== 0)) : misses;
  const kernel = near.map((other) => Math.exp(distances[near[0]] - distances[other]));
  const total = kernel.reduce((a, b) => a + b, 0);
  const error = errors.reduce((sum, each, at) => sum + (each * kernel[at]) / total, 0);
  near.forEach((other, at) => {
    const pull = ((-error / (0.3 + Math.abs(error))) * (errors[at] - error) * kernel[at]) / total;
    metric.columns.forEach((column, place) => {
      const square = Math.min((values[column * rows + other] - row[column]) ** 2, caps[column]);
      slopes[place] += pull * metric.weights[place] * (square + doubts[column * rows + other]) || 0;
    });
  });
}

/** Weights under which a row's nearest foretell the feature best (as in Weinberger and Tesauro 2007), by Adam. */
function learnMetric(search: RowSearch, feature: number, columns: number[], random: Random): Metric {
  const { rows } = search;
  const seen = range(rows).filter((row) => search.reference.doubts[feature * rows + row] === 0);
  const logs = columns.map(() => Math.log(6 / columns.length));
  const metricOf = (): Metric => ({ columns, weights: logs.map(Math.exp) });
  const [first, second] = [logs.map(() => 0), logs.map(() => 0)];
  for (let step = 1; step <= LEARNING.steps && seen.length > LEARNING.neighbours; step++) {
    const [slopes, metric, centre] = [new Float64Array(logs.length), metricOf(), mean(logs)];
    for (let turn = 0; turn < LEARNING.batch; turn++)
      addSlopes(search, feature, metric, seen[random.integer(seen.length)], slopes);
    slopes.forEach((slope, at) => {
      first[at] += (slope - first[at]) / Math.min(step, 5);
      second[at] += (slope * slope - second[at]) / Math.min(step, 20);
      const move = first[at] / (Math.sqrt(second[at]) + 1e-9) + LEARNING.pull * (logs[at] - centre);
      logs[at] -= LEARNING.rate * 2 * (1 - step / (LEARNING.steps + 1)) * move;
    });
  }
  return metricOf();
}

/** Yields the share done. */
export function* referenceOf(
  data: Dataset,
  anchor: Anchor,
  layout: Layout,
  random: Random,
): Generator<number, Omit<Reference, "kernel">> {
  const width = data.features.length;
  const stride = Math.ceil((data.rows * Math.min(width, MOST_COMPARED)) / MOST_CELLS);
  const rows = 4 * Math.ceil(data.rows / stride / 4);
  // The rows that pad it are all gap, so they are never found.
  const [values, doubts] = [new Float32Array(width * rows), new Float32Array(width * rows).fill(1)];
  for (let row = 0; row * stride < data.rows; row++) {
    for (let column = 0; column < width; column++) {
      const cell = row * stride * width + column;
      const doubt = data.features[column].categories ? CATEGORY_DOUBT : Math.max(anchor.spread[cell] ** 2 / 2, 1e-6);
      values[column * rows + row] = anchor.mean[cell] || 0;
      doubts[column * rows + row] = Number.isNaN(data.values[cell]) ? doubt : 0;
    }
  }
  const search = new RowSearch({ values, doubts }, layout);
  const metrics: Metric[] = [];
  for (const [feature, related] of relatedColumns(data).entries()) {
    metrics.push(learnMetric(search, feature, related.slice(0, MOST_COMPARED), random));
    yield metrics.length / width;
  }
  return { stride, values, doubts, metrics };
}
