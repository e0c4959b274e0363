/** A generator is shown no data, so its forward frames would start from its own draw. These start them from real rows. */
import { alphaBars } from "../../diffusion/schedule.ts";
import type { Trace } from "../../models/contract.ts";
import { range } from "../../numeric/summary.ts";
import type { Dataset } from "../../table/dataset.ts";
import { takeRows } from "../../table/windows.ts";

/** `count` rows as one group: from all over a table, or the middle of the longest series, and then blanks if it is short. */
export function realRows(data: Dataset, count: number): Dataset {
  const longest = data.groups.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
  const first = longest.start + Math.max(Math.floor((longest.end - longest.start - count) / 2), 0);
  const rows = range(count).map((at) => (data.kind === "table" ? Math.floor((at * data.rows) / count) : first + at));
  const last = data.kind === "table" ? data.rows - 1 : longest.end - 1;
  const taken = takeRows(
    data,
    rows.map((row) => ({ ...longest, start: Math.min(row, last), end: Math.min(row, last) + 1 })),
  );
  taken.values.fill(Number.NaN, rows.filter((row) => row <= last).length * data.features.length);
  return { ...taken, groups: [{ ...longest, start: 0, end: count }] };
}

/** x_t holds √ᾱ_t of x_0, so one start is swapped for another and the model's own noise stays. A gap keeps its draw. */
export function startedFrom(trace: Trace, clean: Float64Array): Trace {
  const { forward, betas, rescale } = trace;
  const bars = alphaBars(betas ?? []);
  const shifts = forward[0].map((drawn, cell) => {
    const column = cell % (rescale?.scale.length ?? 1);
    return (clean[cell] - (rescale?.offset[column] ?? 0)) / (rescale?.scale[column] ?? 1) - drawn || 0;
  });
  const shifted = forward.map((frame, step) =>
    frame.map((value, cell) => value + Math.sqrt(bars[step]) * shifts[cell]),
  );
  return { ...trace, forward: shifted };
}
