/** A result column by column, for pictures and lists. It is all typed arrays, so it crosses to the page at no cost. */
import { bandShareOf } from "../numeric/crps.ts";
import { positionsByColumn } from "../numeric/grids.ts";
import { bandOfSorted, deviation } from "../numeric/summary.ts";
import { columnOf, type Dataset, type Feature } from "./dataset.ts";
import { ascendingAt, type Draws, hasEdit, pointAt } from "./draws.ts";
import { isKeptEmpty } from "./kept-empty.ts";

/** What became of a cell that has draws. */
export const FATES = ["filled", "kept", "typed", "chosen", "refilled"] as const;
export type Fate = (typeof FATES)[number];

export interface FilledColumn {
  /** One for each row: the file's value, or NaN where it has none or that was replaced. */
  observed: Float64Array;
  /** The rows that were drawn, ascending. The other lists have one item for each. */
  rows: Int32Array;
  value: Float64Array;
  /** The ends of the central 90% and 50% bands; NaN for a category, and where there is one draw. */
  low: Float64Array;
  high: Float64Array;
  innerLow: Float64Array;
  innerHigh: Float64Array;
  /** The band's width as a share of what knowing only the series' spread gives; for a category, the share of draws that disagree. */
  doubt: Float64Array;
  /** A place in `FATES`. */
  fate: Uint8Array;
  /** The file's own value, where it has one. */
  replaced: Float64Array;
}

export interface Filled extends Omit<Dataset, "values"> {
  columns: FilledColumn[];
  /** Draws per cell, and the share that their outer band can hold. */
  draws: number;
  share: number;
}

/** The width of a normal distribution's central 90%, in standard deviations. */
const NORMAL_BAND = 3.29;

function fateOf(draws: Draws, cell: number): Fate {
  if (isKeptEmpty(draws, cell)) return "kept";
  return (["typed", "chosen", "refilled"] as const).find((edit) => hasEdit(draws, edit, cell)) ?? "filled";
}

function filledColumn(file: Dataset, draws: Draws, index: number, positions: ArrayLike<number>): FilledColumn {
  const feature: Feature = file.features[index];
  const observed = columnOf(file, index);
  const whole = deviation(observed) || 1;
  const spreads = file.groups.map(({ start, end }) => deviation(observed.subarray(start, end)) || whole);
  const blank = (): Float64Array => new Float64Array(positions.length).fill(Number.NaN);
  const column = {
    observed,
    rows: Int32Array.from(positions, (position) => Math.floor(draws.cells[position] / file.features.length)),
    ...{ value: blank(), low: blank(), high: blank(), innerLow: blank(), innerHigh: blank() },
    ...{ doubt: blank(), replaced: blank(), fate: new Uint8Array(positions.length) },
  };
  let group = 0;
  column.rows.forEach((row, at) => {
    while (row >= file.groups[group].end) group++;
    const position = positions[at];
    const value = pointAt(draws, position, feature);
    column.value[at] = value;
    column.fate[at] = FATES.indexOf(fateOf(draws, draws.cells[position]));
    column.replaced[at] = observed[row];
    observed[row] = Number.NaN;
    if (draws.count === 1) return;
    const ascending = ascendingAt(draws, position);
    if (feature.categories) {
      column.doubt[at] = ascending.filter((draw) => draw !== value).length / draws.count;
      return;
    }
    [column.low[at], column.high[at]] = bandOfSorted(ascending, 0.9);
    [column.innerLow[at], column.innerHigh[at]] = bandOfSorted(ascending, 0.5);
    column.doubt[at] = (column.high[at] - column.low[at]) / (NORMAL_BAND * spreads[group]);
  });
  return column;
}

export function filledOf(file: Dataset, draws: Draws): Filled {
  const { values: _, ...shape } = file;
  const columns = positionsByColumn(draws.cells, file.features.length).map((positions, feature) =>
    filledColumn(file, draws, feature, positions),
  );
  return { ...shape, columns, draws: draws.count, share: draws.count > 1 ? bandShareOf(draws.count) : 0 };
}

/** The column as it is written: observed values and fills, with NaN where it stays empty. */
export function writtenColumn({ observed, rows, value, fate }: FilledColumn): Float64Array {
  const written = observed.slice();
  rows.forEach((row, at) => {
    if (FATES[fate[at]] !== "kept") written[row] = value[at];
  });
  return written;
}
