/** Seasons by decomposition: whether there is one, its shape, and the long cycles that are taken out before smoothing. */
import { mean, range } from "../../../numeric/summary.ts";
import { bridged, type History, type Paths } from "./history.ts";

/** A longer season has too many values to follow one by one. */
const LONGEST_SEASON = 24;
const MOST_HARMONICS = 84;

/** The short period of which there are two whole cycles, or 1. */
export function seasonOf({ values, periods }: History, longest = LONGEST_SEASON): number {
  const period = Math.round(periods[0] ?? 1);
  return period <= longest && values.length >= 2 * period ? period : 1;
}

/** The centred moving average over one period; NaN at the ends. */
function trendOf(values: Float64Array, period: number): Float64Array {
  const half = period >> 1;
  const sums = new Float64Array(values.length + 1);
  for (let row = 0; row < values.length; row++) sums[row + 1] = sums[row] + values[row];
  return values.map((_, row) => {
    const ends = period % 2 === 0 ? (values[row - half] + values[row + half]) / 2 : 0;
    return (sums[row + half + 1] - sums[row - half] - ends) / period;
  });
}

/** Classical seasonal indices, from the first row's place on. Each later cycle counts `fade` times the one before. */
export function indicesOf(values: Float64Array, period: number, multiplies: boolean, fade = 1): number[] {
  const trend = trendOf(values, period);
  const indices = range(period).map((place) => {
    let [sum, weights] = [0, 0];
    for (let row = place, weight = 1; row < values.length; row += period) {
      if (Number.isNaN(trend[row])) continue;
      sum += weight * (multiplies ? values[row] / trend[row] : values[row] - trend[row]);
      weights += weight;
      weight *= fade;
    }
    return sum / weights;
  });
  const centre = mean(indices);
  return indices.map((index) => (multiplies ? index / centre : index - centre));
}

/** The test of the Theta method: the autocorrelation at the period, at 90% against those before it. */
export function isSeasonal(values: Float64Array, period: number): boolean {
  if (period < 2 || values.length <= 2 * period) return false;
  const centre = mean(values);
  const [variance, ...lagged] = range(period + 1).map((lag) => {
    let sum = 0;
    for (let row = lag; row < values.length; row++) sum += (values[row] - centre) * (values[row - lag] - centre);
    return sum;
  });
  const before = lagged.slice(0, -1).reduce((sum, each) => sum + (each / variance) ** 2, 0);
  return Math.abs(lagged[period - 1] / variance) > 1.645 * Math.sqrt((1 + 2 * before) / values.length);
}

/** A long cycle as harmonics, each shrunk by how much the cycles disagree on it. Rows count from the first value. */
function cycleOf(values: Float64Array, period: number, shorter: number[]): (row: number) => number {
  const length = Math.round(period);
  const cycles = Math.floor(values.length / length);
  const trend = trendOf(values, length);
  const half = length >> 1;
  const rest = values.map((value, row) => value - trend[Math.min(Math.max(row, half), values.length - 1 - half)]);
  const terms = range(Math.min(MOST_HARMONICS, (length - 1) >> 1)).flatMap((below) => {
    const turn = (2 * Math.PI * (below + 1)) / period;
    // A shorter season has these already.
    if (shorter.some((other) => Math.abs(((((below + 1) * other) / period + 0.5) % 1) - 0.5) < 1e-6)) return [];
    const parts = range(cycles).map((cycle) => {
      const first = values.length - (cycle + 1) * length;
      const [stepCos, stepSin] = [Math.cos(turn), Math.sin(turn)];
      let [cos, sin, a, b] = [Math.cos(turn * first), Math.sin(turn * first), 0, 0];
      for (let row = first; row < first + length; row++) {
        a += rest[row] * cos;
        b += rest[row] * sin;
        const next = cos * stepCos - sin * stepSin;
        sin = sin * stepCos + cos * stepSin;
        cos = next;
      }
      return [(2 * a) / length, (2 * b) / length];
    });
    const [a, b] = [0, 1].map((side) => mean(parts.map((part) => part[side])));
    const doubt = mean(parts.map((part) => (part[0] - a) ** 2 + (part[1] - b) ** 2)) / (cycles - 1);
    const kept = 1 - (2 * doubt) / (a * a + b * b);
    return kept > 0 ? [{ turn, size: kept * Math.hypot(a, b), phase: Math.atan2(b, a) }] : [];
  });
  return (row) => terms.reduce((sum, { turn, size, phase }) => sum + size * Math.cos(turn * row - phase), 0);
}

/** Takes the long cycles out of a history. `back` puts them into a forecast of what is left. */
export function withoutCycles(history: History, horizon: number): { rest: History; back(paths: Paths): Paths } {
  const { positive, periods } = history;
  const season = seasonOf(history);
  const long = periods.filter((period) => Math.round(period) !== season && history.values.length >= 2 * period);
  const rest = { ...history, periods: season > 1 ? [season] : [] };
  if (long.length === 0) return { rest, back: (paths) => paths };
  const values = positive ? history.values.map(Math.log) : history.values.slice();
  const ahead = new Float64Array(horizon);
  for (const period of long) {
    const cycle = cycleOf(bridged(values, season), period, rest.periods);
    for (let row = 0; row < values.length; row++) values[row] -= cycle(row);
    for (let step = 0; step < horizon; step++) ahead[step] += cycle(values.length + step);
  }
  return {
    rest: { ...rest, values: positive ? values.map(Math.exp) : values },
    back: (paths) => (shocks) =>
      paths(shocks).map((value, step) => (positive ? value * Math.exp(ahead[step]) : value + ahead[step])),
  };
}
