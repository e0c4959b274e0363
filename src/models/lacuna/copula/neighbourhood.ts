/** What the network is told of the rows before and after a gap in a series. */
import { clamp } from "../../../numeric/summary.ts";
import type { Dataset, Group, TimeAxis } from "../../../table/dataset.ts";
import type { Anchor } from "../gaussian/anchor.ts";
import type { Layout } from "./types.ts";

/** Rows on each side of the windows whose level and roughness are read. */
const HALF_WINDOWS = [3, 12, 48, 192];
/** A forecast reads this many rows of history. */
export const REACH = 200;
const NEAR_LAGS = [-3, -2, -1, 1, 2, 3];
const SEASON_LAGS = [-7, -2, -1, 1, 2, 7];
const SEASONS_AVERAGED = 7;
const DAY = 86_400_000;

/** A value as seen from a gap: in the anchor's deviations from its mean, tamed. What is not there reads as 0. */
export function relativeTo({ mean, spread }: Anchor, cell: number): (value: number) => number {
  return (value) => Math.asinh((value - mean[cell]) / (spread[cell] || 1)) || 0;
}

/** A row's time in steps, so that a season keeps its phase from one file to the next. */
function stepsAt({ stamps, step: { unit, size } }: TimeAxis, row: number): number {
  if (unit === "month") return stamps[row] / ((365.2425 / 12) * DAY * size);
  if (unit !== "business-day") return stamps[row] / size;
  const fromMonday = Math.floor(stamps[row] / DAY) + 3;
  return (fromMonday - 2 * Math.floor(fromMonday / 7)) / size;
}

/** The mean of a column's terms over any rows, from running sums. NaN terms do not count. */
function windowMeans(terms: Float64Array, width: number): (feature: number, start: number, end: number) => number {
  const [sums, counts] = [new Float64Array(terms.length + width), new Int32Array(terms.length + width)];
  for (let cell = 0; cell < terms.length; cell++) {
    sums[cell + width] = sums[cell] + (terms[cell] || 0);
    counts[cell + width] = counts[cell] + Number(!Number.isNaN(terms[cell]));
  }
  return (feature, start, end) => {
    const [from, to] = [start * width + feature, end * width + feature];
    return end > start ? (sums[to] - sums[from]) / (counts[to] - counts[from]) : Number.NaN;
  };
}

export class Neighbourhood {
  private readonly width: number;
  private readonly groups: Group[];
  private readonly levels: ReturnType<typeof windowMeans>;
  private readonly steps: ReturnType<typeof windowMeans>;
  /** Per column, the rows on either side of the gap last asked about, which the next cell mostly shares. */
  private readonly edges: [before: number, after: number][] = [];

  constructor(
    private readonly data: Dataset,
    private readonly anchor: Anchor,
    private readonly layout: Layout,
  ) {
    const { values, features, groups, rows } = data;
    const width = features.length;
    this.width = width;
    this.groups = new Array(rows);
    for (const group of groups) this.groups.fill(group, group.start, group.end);
    this.levels = windowMeans(values, width);
    this.steps = windowMeans(
      values.map((value, cell) => Math.abs(value - values[cell - width])),
      width,
    );
  }

  /** A column's value at row `at`, or NaN if that lies outside the series of `row`. */
  read(values: Float64Array, row: number, feature: number, at: number): number {
    const { start, end } = this.groups[row];
    return at >= start && at < end ? values[at * this.width + feature] : Number.NaN;
  }

  /** The rows of the last and the next observed value. Where there is none, the row lies just outside the series. */
  edgesOf(row: number, feature: number): [before: number, after: number] {
    const known = this.edges[feature];
    if (known && known[0] < row && row < known[1]) return known;
    const { start, end } = this.groups[row];
    let [before, after] = [row, row];
    while (before >= start && Number.isNaN(this.data.values[before * this.width + feature])) before--;
    while (after < end && Number.isNaN(this.data.values[after * this.width + feature])) after++;
    this.edges[feature] = [before, after];
    return [before, after];
  }

  /** How far the completed series stands from the mean of the rows on either side. */
  departure(row: number, feature: number): number {
    const at = (lag: number): number => this.read(this.anchor.mean, row, feature, row + lag);
    return Math.asinh(3 * (at(0) - (at(-1) + at(1)) / 2)) || 0;
  }

  describe(row: number, feature: number, into: number[]): void {
    const relative = relativeTo(this.anchor, row * this.width + feature);
    this.acrossGap(row, feature, relative, into);
    this.overWindows(row, feature, relative, into);
    this.atLags(row, feature, relative, into);
    const { time } = this.data;
    const [short, long] = this.layout.periods;
    for (const period of [short, short / 2, long].filter(Boolean)) {
      const angle = time ? (2 * Math.PI * stepsAt(time, row)) / period : Number.NaN;
      into.push(Math.sin(angle) || 0, Math.cos(angle) || 0);
    }
  }

  private acrossGap(row: number, feature: number, relative: (value: number) => number, into: number[]): void {
    const [before, after] = this.edgesOf(row, feature);
    const ends = (column: number): number[] =>
      [before, after].map((at) => this.read(this.anchor.mean, row, column, at));
    const lineOf = ([last, next]: number[]): number => {
      if (Number.isNaN(last + next)) return Number.isNaN(last) ? next : last;
      return last + ((next - last) * (row - before)) / (after - before);
    };
    const [last, next] = ends(feature);
    const line = lineOf([last, next]);
    const distance = (value: number, rows: number): number =>
      Math.log(Number.isNaN(value) ? REACH : Math.min(rows, REACH)) / 2 - 1;
    into.push(distance(last, row - before), distance(next, after - row));
    into.push(relative(line), relative(last), relative(next));
    // The line, bent as each like column bends over the same rows.
    for (const other of this.layout.columns[feature].alike) {
      const bend = this.anchor.mean[row * this.width + other] - lineOf(ends(other));
      into.push(relative(line + bend), this.departure(row, other));
    }
  }

  private overWindows(row: number, feature: number, relative: (value: number) => number, into: number[]): void {
    const { start, end } = this.groups[row];
    // Every lead of a forecast looks back from its origin.
    const centre = this.layout.forecasts ? this.edgesOf(row, feature)[0] : row;
    const spread = this.anchor.spread[row * this.width + feature] || 1;
    for (const half of HALF_WINDOWS) {
      const [from, to] = [Math.max(centre - half, start), Math.min(centre + half + 1, end)];
      const roughness = Math.log(0.02 + this.steps(feature, from + 1, to) / spread);
      into.push(relative(this.levels(feature, from, to)), clamp(roughness, -4, 4) || 0);
    }
  }

  private atLags(row: number, feature: number, relative: (value: number) => number, into: number[]): void {
    const completed = (lag: number): number => this.read(this.anchor.mean, row, feature, row + lag);
    const observed = (lag: number): number => this.read(this.data.values, row, feature, row + lag);
    const isGap = (lag: number): number => Number(Number.isNaN(observed(lag)));
    for (const lag of NEAR_LAGS) into.push(relative(completed(lag)));
    into.push(isGap(-1), isGap(1));
    const period = Math.round(this.layout.periods[0]);
    if (!period) return;
    const earliest = this.layout.forecasts ? this.edgesOf(row, feature)[0] - REACH - row : -Infinity;
    for (const lag of SEASON_LAGS) into.push(lag * period > earliest ? relative(completed(lag * period)) : 0);
    let [sum, sizes, count] = [0, 0, 0];
    for (let lag = -SEASONS_AVERAGED * period; lag <= SEASONS_AVERAGED * period; lag += period) {
      if (lag <= earliest || isGap(lag)) continue;
      sum += observed(lag);
      sizes += Math.abs(relative(observed(lag)));
      count++;
    }
    into.push(isGap(-period), isGap(period), relative(sum / count), sizes / count || 0);
  }
}
