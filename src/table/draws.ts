import { median, sorted } from "../numeric/summary.ts";
import type { Dataset, Feature } from "./dataset.ts";

/** The ways in which a cell's value can be the user's own doing. */
export const EDITS = ["typed", "chosen", "refilled"] as const;
export type Edit = (typeof EDITS)[number];

/** A model's answers for some cells of a data set. Draw d of every cell together is one coherent completion. */
export interface Draws {
  /** Cell indices, ascending. */
  cells: Int32Array;
  /** Draws per cell: 1 from a model that gives one value. */
  count: number;
  /** [cells, count] */
  values: Float64Array;
  /**
   * Those of `cells` that are meaningfully missing and should stay empty, ascending. They have draws all the same, so
   * that the user can overrule it. Absent when the model makes no such judgement.
   */
  keptEmpty?: Int32Array;
  /** Per cell, the one value that stands for its draws, such as the model's own median. NaN leaves it to the draws. */
  point?: Float64Array;
  /** Per feature, the turn after which an angle wraps, or 0. Absent when there is no angle. */
  periods?: number[];
  /** Those of `cells` that the user had a hand in, ascending. */
  edits?: Partial<Record<Edit, Int32Array>>;
}

/** The draws of the cell at `position` in `draws.cells`, as a view. */
export function drawsAt(draws: Draws, position: number): Float64Array {
  return draws.values.subarray(position * draws.count, (position + 1) * draws.count);
}

/** The first position in ascending `cells` that holds `cell` or a later one. */
export function positionFrom(cells: Int32Array, cell: number): number {
  let low = 0;
  let high = cells.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (cells[middle] < cell) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where `cell` stands in ascending `cells`, or -1. */
export function positionOf(cells: Int32Array, cell: number): number {
  const position = positionFrom(cells, cell);
  return cells[position] === cell ? position : -1;
}

export function hasEdit({ edits }: Draws, edit: Edit, cell: number): boolean {
  return edits?.[edit] !== undefined && positionOf(edits[edit], cell) >= 0;
}

/** The one value that stands for a cell's draws: their median, or the most frequent category. */
export function pointValue(values: Float64Array, feature: Feature): number {
  if (feature.kind === "integer") return Math.round(median(values));
  if (feature.kind !== "category") return median(values);
  const votes = new Map<number, number>();
  let best = values[0];
  for (const value of values) {
    votes.set(value, (votes.get(value) ?? 0) + 1);
    if ((votes.get(value) ?? 0) > (votes.get(best) ?? 0)) best = value;
  }
  return best;
}

export function pointAt(draws: Draws, position: number, feature: Feature): number {
  const own = draws.point?.[position] ?? Number.NaN;
  return Number.isNaN(own) ? pointValue(drawsAt(draws, position), feature) : own;
}

/** For an angle, the value that points the same way and lies nearest to the cell's point value. Others are unchanged. */
export function nearPoint({ cells, point, periods }: Draws, position: number, value: number): number {
  const period = periods?.[cells[position] % periods.length];
  return period && point ? value - period * Math.round((value - point[position]) / period) : value;
}

/** A number cell's draws in ascending order. Those of an angle are not split by its wrap. */
export function ascendingAt(draws: Draws, position: number): Float64Array {
  const own = drawsAt(draws, position);
  return sorted(draws.periods ? own.map((value) => nearPoint(draws, position, value)) : own);
}

/** The data set's values with one draw, or else each cell's point value, written into the drawn cells. */
export function completed(data: Dataset, draws: Draws, draw?: number): Float64Array {
  const values = data.values.slice();
  draws.cells.forEach((cell, position) => {
    values[cell] =
      draw === undefined
        ? pointAt(draws, position, data.features[cell % data.features.length])
        : draws.values[position * draws.count + draw];
  });
  return values;
}

/** The draws of the cells that pass the test. */
export function selectDraws(draws: Draws, keep: (cell: number) => boolean): Draws {
  const cells = draws.cells.filter(keep);
  const values = new Float64Array(cells.length * draws.count);
  cells.forEach((cell, position) => {
    values.set(drawsAt(draws, positionOf(draws.cells, cell)), position * draws.count);
  });
  const { keptEmpty, point } = draws;
  return {
    ...draws,
    cells,
    values,
    ...(keptEmpty && { keptEmpty: keptEmpty.filter(keep) }),
    ...(point && { point: point.filter((_, position) => keep(draws.cells[position])) }),
  };
}

/** The draws of both. Where both have a cell, those of `over` hold, and only they say whether it stays empty. */
export function overlaid(under: Draws, over: Draws): Draws {
  const isNew = (cell: number): boolean => positionOf(over.cells, cell) < 0;
  const rest = under.cells.filter(isNew);
  const cells = new Int32Array(rest.length + over.cells.length);
  cells.set(rest);
  cells.set(over.cells, rest.length);
  cells.sort();
  const values = new Float64Array(cells.length * under.count);
  const point = new Float64Array(cells.length);
  cells.forEach((cell, position) => {
    const own = isNew(cell) ? under : over;
    const at = positionOf(own.cells, cell);
    values.set(drawsAt(own, at), position * under.count);
    point[position] = own.point?.[at] ?? Number.NaN;
  });
  const keptEmpty = under.keptEmpty && Int32Array.from([...under.keptEmpty.filter(isNew), ...(over.keptEmpty ?? [])]);
  return { ...under, cells, values, point, keptEmpty: keptEmpty?.sort() };
}
