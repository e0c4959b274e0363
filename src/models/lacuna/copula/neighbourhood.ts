/** What the network is told of the rows before and after a gap in a series. */
import type { Dataset, Group, TimeAxis } from "../../../table/dataset.ts";
import type { Anchor } from "../gaussian/anchor.ts";
import { addRelative, addSizes, type Reading, tame } from "./reading.ts";
import type { Layout } from "./types.ts";

/** Rows on each side of the windows whose level and roughness are read. */
const HALF_WINDOWS = [3, 12, 48, 192];
const FARTHEST_EDGE = 200;
/** Rows beyond each edge of a gap over which its offset from like columns is read, in a file with enough of them. */
const OFFSET_ROWS = [3, 24, 200];
const FEWEST_IN_COMPANY = 8;
const NEAR_LAGS = [-3, -2, -1, 1, 2, 3];
const SEASON_LAGS = [-7, -2, -1, 1, 2, 7];
const SEASONS_AVERAGED = 7;
const DAY = 86_400_000;

/** A row's time in steps, so that a season keeps its phase from one file to the next. */
function stepsAt({ stamps, step: { unit, size } }: TimeAxis, row: number): number {
  if (unit === "month") return stamps[row] / ((365.2425 / 12) * DAY * size);
  if (unit !== "business-day") return stamps[row] / size;
  const fromMonday = Math.floor(stamps[row] / DAY) + 3;
  return (fromMonday - 2 * Math.floor(fromMonday / 7)) / size;
}

/** Where a row stands in each season. */
export function addClock({ inputs }: Reading, time: TimeAxis | null, row: number, [short, long]: number[]): void {
  const steps = time ? stepsAt(time, row) : Number.NaN;
  for (const period of [short, short / 2, long]) {
    const angle = (2 * Math.PI * steps) / period;
    if (period) inputs.push(Math.sin(angle) || 0, Math.cos(angle) || 0);
  }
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
  /** Per cell, the mean of its column's like columns, and the level and size of its own departure from that. */
  private readonly company: Float64Array;
  private readonly offsets: ReturnType<typeof windowMeans>;
  private readonly strays: ReturnType<typeof windowMeans>;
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
    this.company = new Float64Array(values.length);
    layout.columns.forEach(({ alike }, feature) => {
      for (const other of alike)
        for (let first = 0; first < values.length; first += width)
          this.company[first + feature] += anchor.mean[first + other] / alike.length;
    });
    const offsets = values.map((value, cell) => value - this.company[cell]);
    this.offsets = windowMeans(offsets, width);
    this.strays = windowMeans(offsets.map(Math.abs), width);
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
    const { mean } = this.anchor;
    const sides = this.read(mean, row, feature, row - 1) + this.read(mean, row, feature, row + 1);
    return tame(3 * (mean[row * this.width + feature] - sides / 2));
  }

  describe(row: number, feature: number, reading: Reading): void {
    this.acrossGap(row, feature, reading);
    const { start, end } = this.groups[row];
    for (const half of HALF_WINDOWS) {
      const [from, to] = [Math.max(row - half, start), Math.min(row + half + 1, end)];
      addRelative(reading, this.levels(feature, from, to));
      addSizes(reading, this.steps(feature, from + 1, to));
    }
    if (this.width > FEWEST_IN_COMPANY) this.amongColumns(row, feature, reading);
    this.atLags(row, feature, reading);
    addClock(reading, this.data.time, row, this.layout.periods);
  }

  /** In a network of sensors, each keeps its offset from its like ones for longer than the anchor's window. */
  private amongColumns(row: number, feature: number, reading: Reading): void {
    const { start, end } = this.groups[row];
    const [before, after] = this.edgesOf(row, feature);
    const company = this.company[row * this.width + feature];
    for (const reach of OFFSET_ROWS) {
      const [from, to] = [Math.max(before - reach + 1, start), Math.min(after + reach, end)];
      addRelative(reading, company + this.offsets(feature, from, to));
      addSizes(reading, this.strays(feature, from, to));
    }
    const companyAt = (at: number): number => this.read(this.company, row, feature, at);
    for (const at of [before, row - 2, row - 1, row + 1, row + 2, after])
      reading.inputs.push(tame((companyAt(at) - company) / reading.spread));
    const { alike } = this.layout.columns[feature];
    addSizes(
      reading,
      alike.reduce((sum, other) => sum + Math.abs(this.anchor.mean[row * this.width + other] - company), 0) /
        alike.length,
    );
  }

  private acrossGap(row: number, feature: number, reading: Reading): void {
    const { mean } = this.anchor;
    const [before, after] = this.edgesOf(row, feature);
    const lineOf = (column: number): number => {
      const [last, next] = [this.read(mean, row, column, before), this.read(mean, row, column, after)];
      if (Number.isNaN(last + next)) return Number.isNaN(last) ? next : last;
      return last + ((next - last) * (row - before)) / (after - before);
    };
    const [last, next] = [this.read(mean, row, feature, before), this.read(mean, row, feature, after)];
    const line = lineOf(feature);
    const distance = (value: number, rows: number): number =>
      Math.log(Number.isNaN(value) ? FARTHEST_EDGE : Math.min(rows, FARTHEST_EDGE)) / 2 - 1;
    reading.guesses.push(line, row - before <= after - row ? last : next);
    reading.inputs.push(distance(last, row - before), distance(next, after - row));
    addRelative(reading, last, next);
    addSizes(reading, Math.abs(next - last));
    if (reading.chances) {
      if (last >= 0) reading.votes[last] = 1 / Math.sqrt(row - before);
      if (next >= 0) reading.votes[next] = (reading.votes[next] ?? 0) + 1 / Math.sqrt(after - row);
    }
    // The line, bent as each like column bends over the same rows.
    for (const other of this.layout.columns[feature].alike) {
      addRelative(reading, line + mean[row * this.width + other] - lineOf(other));
      reading.inputs.push(this.departure(row, other));
      addSizes(
        reading,
        this.steps(other, Math.max(row - 3, this.groups[row].start) + 1, Math.min(row + 4, this.groups[row].end)),
      );
    }
  }

  private atLags(row: number, feature: number, reading: Reading): void {
    const completed = (lag: number): number => this.read(this.anchor.mean, row, feature, row + lag);
    const observed = (lag: number): number => this.read(this.data.values, row, feature, row + lag);
    const isGap = (lag: number): number => Number(Number.isNaN(observed(lag)));
    for (const lag of NEAR_LAGS) addRelative(reading, completed(lag));
    reading.inputs.push(isGap(-1), isGap(1));
    const period = Math.round(this.layout.periods[0]);
    if (!period) return;
    for (const lag of SEASON_LAGS) addRelative(reading, completed(lag * period));
    // How the series bends at this time of the season, between the same two edges.
    const [before, after] = this.edgesOf(row, feature);
    const share = (row - before) / (after - before);
    const lineAt = (lag: number): number =>
      (1 - share) * completed(lag + before - row) + share * completed(lag + after - row);
    let [sum, count, bends, sizes, weights] = [0, 0, 0, 0, 0];
    for (let seasons = -SEASONS_AVERAGED; seasons <= SEASONS_AVERAGED; seasons++) {
      const value = observed(seasons * period);
      if (Number.isNaN(value)) continue;
      sum += value;
      count++;
      const [bend, weight] = [value - lineAt(seasons * period), 1 / (3 + Math.abs(seasons))];
      if (Number.isNaN(bend)) continue;
      bends += weight * bend;
      sizes += weight * bend * bend;
      weights += weight;
    }
    reading.guesses.push(lineAt(0) + bends / weights);
    reading.inputs.push(isGap(-period), isGap(period));
    addRelative(reading, sum / count);
    addSizes(reading, Math.sqrt(sizes / weights - (bends / weights) ** 2));
  }
}
