import type { Dataset } from "../table/dataset.ts";
import { forEachRun, type Run } from "./runs.ts";

/** Gaps that happen together: runs in several columns over nearly the same rows. */
export interface Outage {
  start: number;
  end: number;
  runs: Run[];
}

/** Rows of a table have no order, so there each row's gaps are one outage. */
function rowOutages({ rows, features, values }: Dataset): Outage[] {
  const outages: Outage[] = [];
  for (let start = 0; start < rows; start++) {
    const runs: Run[] = [];
    for (let feature = 0; feature < features.length; feature++) {
      if (Number.isNaN(values[start * features.length + feature])) runs.push({ feature, start, end: start + 1 });
    }
    if (runs.length > 0) outages.push({ start, end: start + 1, runs });
  }
  return outages;
}

/** Longest first, each run joins the outage that it covers at least half of, or starts its own. */
export function outagesOf(data: Dataset): Outage[] {
  if (data.kind === "table") return rowOutages(data);
  const runs: Run[] = [];
  forEachRun(
    data,
    (cell) => Number.isNaN(data.values[cell]),
    (run) => runs.push(run),
  );
  runs.sort((a, b) => b.end - b.start - (a.end - a.start));
  const outages: Outage[] = [];
  const latestAt = new Int32Array(data.rows).fill(-1);
  for (const run of runs) {
    const outage: Outage | undefined = outages[latestAt[(run.start + run.end - 1) >> 1]];
    const [leader] = outage?.runs ?? [run];
    const shared = Math.min(run.end, leader.end) - Math.max(run.start, leader.start);
    if (outage && 2 * shared >= leader.end - leader.start) {
      outage.runs.push(run);
      outage.start = Math.min(outage.start, run.start);
      outage.end = Math.max(outage.end, run.end);
    } else {
      latestAt.fill(outages.length, run.start, run.end);
      outages.push({ start: run.start, end: run.end, runs: [run] });
    }
  }
  return outages;
}
