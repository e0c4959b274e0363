/**
 * A row to be forecast, as the network meets it. Simple rules each make a guess and are tried on the recent past, at this
 * lead. The better ones set the mean and the spread, so every input is free of the series' level and size.
 */
import { clamp, range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset, type Group } from "../../../table/dataset.ts";
import { addMarks } from "./gaps.ts";
import { addClock } from "./neighbourhood.ts";
import { addRelative, addSizes, type Reading, tame } from "./reading.ts";
import type { Layout } from "./types.ts";

const RULES = 10;
/** Origins at which the rules are tried: the latest, and those at the same time of the season. */
const BACKTESTS = { recent: 12, seasonal: 7 };
/** Stands for the season where there is none. */
const SPAN = 6;
const FEWEST_HISTORY = 200;

/** The rows of history that a forecast reads. */
export function reachOf({ periods }: Layout): number {
  return Math.max(FEWEST_HISTORY, Math.ceil(4 * (periods.at(-1) ?? 0)));
}

/** One column of one series. A gap repeats the value before it, so nothing is taken from later rows. */
class Track {
  readonly values: Float64Array;
  /** The first row with a value. */
  readonly first: number;
  private readonly sums: Float64Array;
  private readonly steps: Float64Array;

  constructor(
    column: Float64Array,
    readonly zero: number,
  ) {
    const values = column.slice();
    const first = column.findIndex((value) => !Number.isNaN(value));
    this.first = first < 0 ? column.length : first;
    this.values = values;
    this.sums = new Float64Array(values.length + 1);
    this.steps = new Float64Array(values.length + 1);
    for (let row = this.first; row < values.length; row++) {
      if (Number.isNaN(values[row])) values[row] = values[row - 1];
      this.sums[row + 1] = this.sums[row] + values[row];
      this.steps[row + 1] = this.steps[row] + (row > this.first ? Math.abs(values[row] - values[row - 1]) : 0);
    }
  }

  at(row: number): number {
    return row >= this.first ? this.values[row] : Number.NaN;
  }

  /** The mean of up to `rows` rows before `end`. */
  level(end: number, rows: number): number {
    const start = Math.max(end - rows, this.first);
    return end > start ? (this.sums[end] - this.sums[start]) / (end - start) : Number.NaN;
  }

  roughness(end: number, rows: number): number {
    const start = Math.max(end - rows, this.first + 1);
    return end > start ? (this.steps[end] - this.steps[start]) / (end - start) : Number.NaN;
  }
}

/** Writes each rule's forecast of the row `lead` after the last one known, or NaN where the history is too short for it. */
function applyRules(track: Track, origin: number, lead: number, [short = 1, long]: number[], into: Float64Array): void {
  const target = origin + lead - 1;
  const span = short > 1 ? Math.round(short) : SPAN;
  const turns = Math.ceil(lead / short);
  const lag = Math.max(Math.round(turns * short), lead);
  const [last, repeated] = [track.at(origin - 1), track.at(target - lag)];
  const [now, earlier] = [track.level(origin, span), track.level(origin - span, span)];
  let [sum, levels, count] = [0, 0, 0];
  for (; count < 7; count++) {
    const back = Math.round(count * short);
    const value = track.at(target - lag - back);
    if (Number.isNaN(value)) break;
    if (count === 3) into[3] = now + (sum - levels) / count;
    sum += value;
    levels += track.level(origin - back, span);
  }
  const past = Math.min(origin - track.first - span, 8 * span);
  const slope = past > 0 ? (now - track.level(origin - past, span)) / past : 0;
  const [profile, then] = [sum / count, levels / count];
  const growth = (now - track.zero) / (then - track.zero);
  if (count <= 3) into[3] = now + profile - then;
  into[0] = last;
  into[1] = short > 1 ? repeated : track.level(origin, 3);
  into[2] = repeated + (lag * (now - earlier)) / span;
  into[4] = short > 1 ? repeated + last - track.at(origin - 1 - lag) : last + lead * slope;
  into[5] = short > 1 ? profile : track.level(origin, 8 * span);
  into[6] =
    (short > 1 && growth > 0.2 && growth < 5 ? track.zero + (profile - track.zero) * growth : now + profile - then) +
    lag * slope;
  into[7] = short > 1 ? last + profile - track.at(origin - 1 - lag) / 2 - track.at(origin - 1 - lag - span) / 2 : now;
  const longLag = Math.round(Math.ceil(lead / long) * long);
  const weekly = long ? track.at(target - longLag) : Number.NaN;
  const twice = long ? track.at(target - longLag - Math.round(long)) : Number.NaN;
  into[8] = weekly;
  into[9] = Number.isNaN(twice)
    ? weekly + now - track.level(origin - longLag, span)
    : (weekly + twice - track.level(origin - longLag, span) - track.level(origin - longLag - Math.round(long), span)) /
        2 +
      now;
}

/** Each rule's mean absolute and mean signed error at this lead, over `turns` origins from `latest` back. */
function backtest(
  track: Track,
  lead: number,
  periods: number[],
  latest: number,
  stride: number,
  turns: number,
): [sizes: number[], biases: number[]] {
  const [sizes, biases, totals] = [0, 1, 2].map(() => new Array<number>(RULES).fill(0));
  const guesses = new Float64Array(RULES);
  for (let turn = 0; turn < turns; turn++) {
    const then = Math.round(latest - turn * stride);
    if (then <= track.first) break;
    applyRules(track, then, lead, periods, guesses);
    const weight = 1 / (4 + turn);
    for (let rule = 0; rule < RULES; rule++) {
      const error = track.values[then + lead - 1] - guesses[rule];
      if (Number.isNaN(error)) continue;
      sizes[rule] += weight * Math.abs(error);
      biases[rule] += weight * error;
      totals[rule] += weight;
    }
  }
  const averaged = (sum: number, rule: number): number => (totals[rule] > 0.5 ? sum / totals[rule] : Number.NaN);
  return [sizes.map(averaged), biases.map(averaged)];
}

function numberReading(track: Track, origin: number, lead: number, periods: number[]): Reading {
  const [short = 1] = periods;
  const guesses = new Float64Array(RULES);
  applyRules(track, origin, lead, periods, guesses);
  const room = origin - lead - track.first - Math.round(short);
  const stride = clamp(Math.floor(room / BACKTESTS.recent), 1, Math.ceil(Math.max(lead, short) / 5));
  const [sizes, biases] = backtest(track, lead, periods, origin - lead, stride, BACKTESTS.recent);
  const [seasonal] = backtest(
    track,
    lead,
    periods,
    origin - Math.ceil(lead / short) * short,
    short,
    short > 1 ? BACKTESTS.seasonal : 0,
  );
  const usual = track.roughness(origin, FEWEST_HISTORY);
  const floor = 1e-4 + 0.01 * (usual || 0);
  const errors = sizes.map(
    (size, rule) => (floor + size) ** 0.4 * (floor + (Number.isNaN(seasonal[rule]) ? size : seasonal[rule])) ** 0.6,
  );
  const weights = errors.map((error, rule) => (Number.isNaN(error + guesses[rule]) ? 0 : error ** -3));
  const weighed = (termOf: (rule: number) => number): number => {
    let [sum, total] = [0, 0];
    for (let rule = 0; rule < RULES; rule++) {
      const term = termOf(rule);
      if (Number.isNaN(term)) continue;
      sum += weights[rule] * term;
      total += weights[rule];
    }
    return sum / total;
  };
  const [centre, erring, inSeason] = [guesses, errors, seasonal].map((list) => weighed((rule) => list[rule]));
  const mean = Number.isNaN(centre) ? guesses[0] || 0 : centre;
  const apart = weighed((rule) => Math.abs(guesses[rule] - mean));
  const spread = floor + (Number.isNaN(centre) ? Math.sqrt(lead) * usual || 1 : erring + apart / 4);
  const reading: Reading = { mean, spread, guesses: [...guesses], inputs: [], chances: null, votes: [] };
  addSizes(
    reading,
    ...sizes,
    inSeason,
    seasonal[3],
    apart,
    usual,
    track.roughness(origin, 6),
    track.roughness(origin, 30),
    Math.abs(mean - track.zero) / 10,
  );
  for (const bias of biases) reading.inputs.push(tame(bias / spread));
  const [lag, span] = [Math.max(Math.round(Math.ceil(lead / short) * short), lead), Math.round(short)];
  const target = origin + lead - 1;
  for (let turn = 1; turn <= 7; turn++) addRelative(reading, track.at(target - lag - Math.round(turn * short)));
  addRelative(
    reading,
    track.at(target - lag - 1),
    lag > lead ? track.at(target - lag + 1) : track.at(target - lag - span + 1),
  );
  for (const back of [1, 2, 3, 4, 6])
    reading.inputs.push(tame((track.at(origin - back) - track.at(origin - back - span)) / spread));
  addRelative(reading, track.level(origin, Math.max(span, SPAN)), track.level(origin, FEWEST_HISTORY), track.zero);
  reading.inputs.push(Math.log(lead) / 2 - 1, Math.exp(-lead / 3), (lag - lead) / span, Math.min(lag / span, 8) / 2);
  reading.inputs.push(Math.log(clamp((origin - track.first) / span, 1, 8)) - 2, Number(Number.isNaN(guesses[8])));
  return reading;
}

/** Describes any row of a group, as seen from `origin`, the first row that is not known. */
export function outlookReader(data: Dataset, layout: Layout): (group: Group, cell: number, origin: number) => Reading {
  const width = layout.columns.length;
  const columns = range(width).map((feature) => columnOf(data, feature));
  let held: { group?: Group; tracks: Track[] } = { tracks: [] };
  return (group, cell, origin) => {
    const [row, feature] = [Math.floor(cell / width), cell % width];
    if (held.group !== group) held = { group, tracks: [] };
    held.tracks[feature] ??= new Track(
      columns[feature].subarray(group.start, group.end),
      group.zeros?.[feature] ?? Number.NaN,
    );
    const [track, from, lead] = [held.tracks[feature], origin - group.start, row - origin + 1];
    const reading = numberReading(track, from, lead, layout.periods);
    const { counts } = layout.columns[feature];
    if (counts.length > 0) {
      const total = counts.reduce((a, b) => a + b);
      reading.chances = counts.map((count) => count / total);
      for (const category of reading.guesses.slice(0, layout.periods.length > 0 ? 2 : 1))
        if (category >= 0) reading.votes[category] = (reading.votes[category] ?? 0) + 0.5;
    }
    addClock(reading, data.time, row, layout.periods);
    addMarks(reading, feature, width);
    return reading;
  };
}
