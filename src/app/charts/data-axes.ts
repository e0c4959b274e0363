/** Axes in the user's own dates and units. */
import type { Axis } from "../../chart/spec.ts";
import type { Dataset, Feature } from "../../table/dataset.ts";

export interface RowAxis {
  axis: Axis;
  /** The position of each row, and the row nearest to a position. */
  x: Float64Array;
  rowAt(position: number): number;
}

/** For rows `start` to `end` - 1, which lie in one group. Rows are counted from `start`. */
export function rowAxis({ time, rows }: Dataset, start = 0, end = rows): RowAxis {
  const x = time
    ? time.stamps.subarray(start, end)
    : Float64Array.from({ length: end - start }, (_, row) => start + row + 1);
  const domain: [number, number] = [x[0], x[x.length - 1]];
  const calendar = time !== null && time.step.unit !== "counter";
  return {
    axis: calendar ? { scale: "time", domain } : { domain, whole: Number.isInteger(time?.step.size ?? 1) },
    x,
    rowAt: (position) => {
      const after = x.findIndex((value) => value >= position);
      if (after < 0) return x.length - 1;
      return after > 0 && position - x[after - 1] < x[after] - position ? after - 1 : after;
    },
  };
}

export function featureLabel({ name, unit }: Feature): string {
  return unit && !name.includes(unit) ? `${name} (${unit})` : name;
}

/** The runs of marked rows, each widened halfway to its neighbours, for a `spans` mark. */
export function spansOf(x: Float64Array, marked: (row: number) => boolean): { from: number[]; to: number[] } {
  const spans = { from: [] as number[], to: [] as number[] };
  for (let row = 0, inside = false; row < x.length; row++) {
    if (marked(row) === inside) continue;
    inside = !inside;
    (inside ? spans.from : spans.to).push((x[Math.max(row - 1, 0)] + x[row]) / 2);
  }
  if (spans.to.length < spans.from.length) spans.to.push(x[x.length - 1]);
  return spans;
}
