/** The audit cell by cell: lists, points, and how often each band held. */

import { BAND_SHARE, bandHolds } from "../numeric/crps.ts";
import { bandOfSorted, mean, range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import type { Dataset } from "../table/dataset.ts";
import { ascendingAt, type Draws, nearPoint, pointAt } from "../table/draws.ts";
import type { Arena, Entry } from "./scorecard.ts";
import { orNull } from "./scores.ts";

export interface CellReport {
  cell: number;
  row: number;
  feature: number;
  /** In the column's own units, or a category's index. A category's band is its value. */
  value: number;
  low: number;
  high: number;
  truth: number | null;
  /** The band's width in standard deviations; for a category, the share of draws that disagree. */
  uncertainty: number;
  /** The absolute error in standard deviations; for a category, 1 if wrong. */
  error: number | null;
  /** For a number with a truth: the same error in the column's own units. */
  miss?: number;
}

export interface CellLists {
  leastCertain: CellReport[];
  worst: CellReport[];
  /** Truth against imputation: numbers only, evenly thinned. */
  points: CellReport[];
}

const LISTED = 100;
const POINTS = 1500;

export function cellLists(data: Dataset, truth: Dataset | null, draws: Draws, spreads: number[]): CellLists {
  const width = data.features.length;
  const reports = Array.from(draws.cells, (cell, position): CellReport => {
    const [row, feature] = [Math.floor(cell / width), cell % width];
    const ascending = ascendingAt(draws, position);
    const value = pointAt(draws, position, data.features[feature]);
    const real = orNull(truth?.values[cell] ?? Number.NaN);
    if (data.features[feature].kind === "category") {
      const uncertainty = mean(ascending.map((draw) => Number(draw !== value)));
      const error = real === null ? null : Number(value !== real);
      return { cell, row, feature, value, low: value, high: value, truth: real, uncertainty, error };
    }
    const [low, high] = bandOfSorted(ascending, BAND_SHARE);
    const error = real === null ? null : Math.abs(value - nearPoint(draws, position, real)) / spreads[feature];
    const miss = error === null ? undefined : error * spreads[feature];
    return {
      cell,
      row,
      feature,
      value,
      low,
      high,
      truth: real,
      uncertainty: (high - low) / spreads[feature],
      error,
      miss,
    };
  });
  const top = (key: "uncertainty" | "error"): CellReport[] =>
    reports
      .filter((report) => report[key])
      .sort((a, b) => (b[key] ?? 0) - (a[key] ?? 0))
      .slice(0, LISTED);
  const numbers = reports.filter(
    (report) => report.truth !== null && data.features[report.feature].kind !== "category",
  );
  return { leastCertain: top("uncertainty"), worst: top("error"), points: thin(numbers, POINTS) };
}

export interface CalibrationPoint {
  claimed: number;
  held: number;
}

/** The share of truths that each central band held, for the bands that this many draws can form. */
export function calibrationCurve({ truth }: Arena, { draws, scores }: Entry): CalibrationPoint[] {
  const positions = range(draws.cells.length).filter((position) => !Number.isNaN(scores.covered[position]));
  const cases = thin(positions, 20_000).map((at) => ({ at, ascending: ascendingAt(draws, at) }));
  const widest = (draws.count - 1) / (draws.count + 1);
  return [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95]
    .filter((claimed) => claimed <= widest && cases.length > 0)
    .map((claimed) => ({
      claimed,
      held: mean(
        cases.map(({ at, ascending }) =>
          ascending[0] === ascending[draws.count - 1]
            ? scores.covered[at]
            : Number(bandHolds(ascending, nearPoint(draws, at, truth.values[draws.cells[at]]), claimed)),
        ),
      ),
    }));
}
