/** A history as CRIB reads it, gaps and all, and the more damaged second view of it. */

import { joinSeries } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { cutWindows, type Window, type WindowBatch } from "../../../table/windows.ts";
import type { ForecastShape } from "../common/windows.ts";

export function historiesOf(data: Dataset, windows: Window[], { window }: ForecastShape): WindowBatch {
  return cutWindows(data, windows, window);
}

export function futuresOf(data: Dataset, windows: Window[], { window, horizon }: ForecastShape): WindowBatch {
  return cutWindows(
    data,
    windows.map(({ start, group }) => ({ start: start + window, group })),
    horizon,
  );
}

/** Drops each observed cell with chance `share`, and jitters the rest. For one seed, a larger share drops a superset. */
export function damaged(first: WindowBatch, share: number, jitter: number, random: Random): WindowBatch {
  const observed = first.observed.map((seen) => (random.uniform() >= share ? seen : 0));
  const values = first.values.map((value, cell) => (observed[cell] ? value + jitter * random.normal() : 0));
  return { values, observed };
}

export function joined(batches: WindowBatch[]): WindowBatch {
  return {
    values: joinSeries(batches.map(({ values }) => values)),
    observed: joinSeries(batches.map(({ observed }) => observed)),
  };
}
