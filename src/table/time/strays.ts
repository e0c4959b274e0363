/** A mistyped year, or a logger's clock that fell back to 1970. */
import { quantileOfSorted, sorted } from "../../numeric/summary.ts";
import type { TableTime } from "../table.ts";
import { formatIso } from "./format.ts";
import { usualPause } from "./numbers.ts";

const mostStrays = 5;

/** The rows whose times lie far from all others. */
function strayRows(stamps: Float64Array): number[] {
  const stride = Math.ceil(stamps.length / 1000);
  const strided = Float64Array.from({ length: Math.ceil(stamps.length / stride) }, (_, at) => stamps[at * stride]);
  const sample = sorted(strided.filter((stamp) => !Number.isNaN(stamp)));
  const { pause, share } = usualPause(stamps.subarray(0, 1000));
  if (sample.length < 8 || share < 0.4) return [];
  const trimmed = Math.max(0.02, 1 / (sample.length - 1));
  const [low, high] = [quantileOfSorted(sample, trimmed), quantileOfSorted(sample, 1 - trimmed)];
  const reach = Math.max(2 * (high - low), 2000 * pause);
  const rows: number[] = [];
  for (let row = 0; row < stamps.length; row++)
    if (stamps[row] < low - reach || stamps[row] > high + reach) rows.push(row);
  return rows.length <= mostStrays ? rows : [];
}

/** Names each stray time, and gives its row the place that its neighbours leave for it, or else no time. */
export function withoutStrays(
  time: TableTime,
  single: boolean,
  lineOf: (row: number) => number,
  notes: string[],
): TableTime {
  const strays = time.calendar ? strayRows(time.stamps) : [];
  if (strays.length === 0) return time;
  const stamps = time.stamps.slice();
  const named = strays.map((row) => `${formatIso(stamps[row], true).replace("T00:00:00", "")} on line ${lineOf(row)}`);
  for (const row of strays) stamps[row] = Number.NaN;
  for (const row of single ? strays : []) {
    const [before, after] = [2 * stamps[row - 1] - stamps[row - 2], 2 * stamps[row + 1] - stamps[row + 2]];
    if (row === 0) stamps[row] = after;
    else if (row === stamps.length - 1 || before === after) stamps[row] = before;
  }
  notes.push(
    `Far from every other time, and so probably wrong: ${named.join(", ")}. Such a row is modelled beside its neighbours in the file, and its time stays as written.`,
  );
  return { ...time, stamps };
}
