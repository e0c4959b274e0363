/** Reading a probe's grids. They are [rows, columns], where a category has several columns. */
import type { Axis } from "../../../../chart/spec.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import { range } from "../../../../numeric/summary.ts";
import type { Choice } from "../../../ui/fields.tsx";

/** Rows counted from 1, as the columns of a heat map or the x of a line. */
export function rowsAxis(rows: number, label = "Row of the window"): Axis {
  return { label, domain: [0.5, rows + 0.5], whole: true };
}

export function rowNumbers(rows: number): number[] {
  return range(rows).map((row) => row + 1);
}

/** The chosen feature's place in a grid. */
export function placeOf({ columns, data }: Picture, names: string[], feature: number): number {
  return (
    columns[feature]?.index ??
    Math.max(
      names.findIndex((name) => name.startsWith(data.features[feature].name)),
      0,
    )
  );
}

export function nearestTo<Entry extends { step: number }>(entries: Entry[], step: number): Entry {
  return entries.reduce((best, entry) => (Math.abs(entry.step - step) < Math.abs(best.step - step) ? entry : best));
}

export function numbered(count: number): Choice<number>[] {
  return range(count).map((value) => ({ value, label: `${value + 1}` }));
}

/** A domain with 0 in its middle. */
export function aroundZero(values: ArrayLike<number>): [number, number] {
  const most = Array.from(values).reduce((largest, value) => Math.max(largest, Math.abs(value)), 1e-6);
  return [-most, most];
}
