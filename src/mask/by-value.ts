/** Masks that depend on values: another column's (MAR) or the cell's own (MNAR). */
import { LacunaError } from "../errors.ts";
import type { Random } from "../numeric/random.ts";
import { sorted } from "../numeric/summary.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";
import type { Canvas } from "./canvas.ts";
import type { MaskSpec } from "./spec.ts";

/** A cell at the favoured end of the ranks is e³, about 20, times as likely to go as one at the other. */
const steepness = 3;

/** Each value's mid-rank from 0 to 1, so that skew and units do not matter. Gaps stand in the middle. */
function ranksOf(values: Float64Array): Float64Array {
  const ascending = sorted(values);
  const rank = new Map<number, number>();
  for (let first = 0, next = 1; first < ascending.length; next++) {
    if (ascending[next] === ascending[first]) continue;
    rank.set(ascending[first], (first + next) / 2 / ascending.length);
    first = next;
  }
  return values.map((value) => rank.get(value) ?? 0.5);
}

function driverOf({ features }: Dataset, column: string | undefined): number {
  if (features.length < 2)
    throw new LacunaError("Hiding by another column needs at least two columns; use another mask.");
  if (column === undefined)
    return Math.max(
      0,
      features.findIndex(({ kind }) => kind !== "category"),
    );
  const driver = features.findIndex(({ name }) => name === column);
  if (driver < 0)
    throw new LacunaError(`There is no modelled column "${column}" to hide by; try "${features[0].name}".`);
  return driver;
}

/** Weighted sampling without replacement: the cells whose exponential clocks ring first (Efraimidis and Spirakis 2006). */
export function hideByValue(canvas: Canvas, spec: MaskSpec, random: Random): void {
  const { data, width } = canvas;
  const driver = spec.kind === "mar" ? driverOf(data, spec.column) : -1;
  const ranks = data.features.map((_, feature) =>
    driver < 0 || feature === driver ? ranksOf(columnOf(data, feature)) : [],
  );
  const slope = spec.side === "low" ? -steepness : steepness;
  const cells = canvas.openCells().filter((cell) => cell % width !== driver);
  const clocks = Float64Array.from(cells, (cell) => {
    const rank = ranks[driver < 0 ? cell % width : driver][Math.floor(cell / width)];
    return -Math.log(1 - random.uniform()) * Math.exp(-slope * rank);
  });
  if (canvas.remaining <= 0) return;
  const deadline = sorted(clocks)[Math.min(canvas.remaining, cells.length) - 1];
  cells.forEach((cell, at) => {
    if (clocks[at] <= deadline) canvas.hide(cell);
  });
}
