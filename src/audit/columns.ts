/** Each column's observed values against its imputed ones. Only the `truth` histogram needs a truth. */

import { positionsByColumn } from "../numeric/grids.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";
import type { Draws } from "../table/draws.ts";
import { type Bins, binsOf, type Histogram, histogramOf } from "./densities.ts";

/** Limits that a column's values must keep; either may be left out. */
export interface Bounds {
  low?: number | null;
  high?: number | null;
}

export interface ColumnDensity extends Bins {
  observed: Histogram;
  /** Of single draws, not of their medians. */
  imputed: Histogram;
  /** Of the hidden values. */
  truth: Histogram | null;
  /** Among all draws of the column: those outside its bounds or, if it has none, outside the observed range. */
  breaches: { count: number; of: number; against: "bounds" | "observed" };
}

const MOST_DRAWS_BINNED = 5;

export function columnDensities(
  data: Dataset,
  truth: Dataset | null,
  draws: Draws,
  bounds: (Bounds | null | undefined)[],
): ColumnDensity[] {
  const positions = positionsByColumn(draws.cells, data.features.length);
  return data.features.map((feature, index) => {
    const observed = columnOf(data, index).filter((value) => !Number.isNaN(value));
    const hidden = positions[index].map((at) => truth?.values[draws.cells[at]] ?? Number.NaN);
    const own = bounds[index];
    const bounded = (own?.low ?? own?.high ?? null) !== null;
    const low = bounded ? (own?.low ?? -Infinity) : observed.reduce((a, b) => Math.min(a, b), Infinity);
    const high = bounded ? (own?.high ?? Infinity) : observed.reduce((a, b) => Math.max(a, b), -Infinity);
    const slack = bounded ? 0 : 1e-9 * (high - low);
    const imputed: number[] = [];
    let count = 0;
    for (const position of positions[index]) {
      for (let draw = 0; draw < draws.count; draw++) {
        const value = draws.values[position * draws.count + draw];
        if (draw < MOST_DRAWS_BINNED) imputed.push(value);
        if (value < low - slack || value > high + slack) count++;
      }
    }
    const bins = binsOf(feature, [observed, imputed, hidden]);
    return {
      ...bins,
      observed: histogramOf(bins, observed),
      imputed: histogramOf(bins, imputed),
      truth: hidden.every(Number.isNaN) ? null : histogramOf(bins, hidden),
      breaches: { count, of: positions[index].length * draws.count, against: bounded ? "bounds" : "observed" },
    };
  });
}
