/** What a classical method is given, and what it gives. Each is fitted anew on the one series that it is asked about. */
import { mean } from "../../../numeric/summary.ts";
import type { Dataset, Group } from "../../../table/dataset.ts";

export interface History {
  /** From the first value on, with NaN in the gaps. If `positive`, they are measured from the file's own zero. */
  values: Float64Array;
  positive: boolean;
  /** Ascending. Only the first may be short enough to be followed row by row. */
  periods: number[];
}

/** The values ahead, given a standard normal shock for each. Shocks of 0 give the median. */
export type Paths = (shocks: Float64Array) => Float64Array;

const FEWEST_ROWS = 600;
const MOST_ROWS = 1600;

/** The rows of history that are read. */
export function reachOf(periods: number[]): number {
  return Math.min(Math.max(FEWEST_ROWS, Math.ceil(3 * Math.max(0, ...periods))), MOST_ROWS);
}

/** One column of a series before its horizon, and what to add to a forecast of it. Null if it has no value. */
export function historyOf(
  data: Dataset,
  group: Group,
  feature: number,
  horizon: number,
  periods: number[],
): (History & { offset: number }) | null {
  const end = group.end - horizon;
  const at = (row: number): number => data.values[row * data.features.length + feature];
  let last = end - 1;
  while (last >= group.start && Number.isNaN(at(last))) last--;
  if (last < group.start) return null;
  let start = Math.max(group.start, last + 1 - reachOf(periods));
  while (Number.isNaN(at(start))) start++;
  const values = new Float64Array(end - start).map((_, row) => at(start + row));
  const zero = group.zeros?.[feature] ?? Number.NaN;
  const least = zero + 1e-6 * (mean(values) - zero);
  const positive = values.every((value) => value > least || Number.isNaN(value));
  const offset = positive ? zero : 0;
  const own = periods.filter((period) => period <= values.length);
  return { values: values.map((value) => value - offset), positive, offset, periods: own };
}

/** Gaps take the value one period earlier, or else the last value. */
export function bridged(values: Float64Array, period = 1): Float64Array {
  const whole = values.slice();
  for (let row = 1; row < whole.length; row++) {
    if (!Number.isNaN(whole[row])) continue;
    whole[row] = period > 1 && row >= period ? whole[row - period] : whole[row - 1];
  }
  return whole;
}

/** Where a parameter that must lie between two ends stands for a free number. */
export function between(low: number, high: number, free: number): number {
  return low + (high - low) / (1 + Math.exp(-free));
}
