/** Rows that a logger merely repeated. A gap among them held the repeated value, as long as they stay in the file. */
import { range } from "../../numeric/summary.ts";
import { positionOf } from "../../table/draws.ts";
import type { Question } from "../stage.ts";

const FEWEST_COLUMNS = 3;

/** Each such gap, with the cell to copy: one that shows the value, or else the stretch's first, which has a draw. */
export function frozenGaps(
  { data, cells }: Question,
  stuck: { start: number; end: number }[],
): [cell: number, source: number][] {
  const { values, features, groups } = data;
  const width = features.length;
  const counts = new Uint16Array(data.rows);
  // The row before a stuck stretch holds the reading that it repeats.
  for (const { start, end } of stuck) for (let row = start - 1; row < end; row++) counts[row]++;
  const gaps: [number, number][] = [];
  for (const group of stuck.length > 0 ? groups : []) {
    for (let start = group.start, end = start; start < group.end; start = ++end) {
      while (end < group.end && counts[end] > 0) end++;
      if (!counts.subarray(start, end).some((count) => count >= 2)) continue;
      const columns = range(width).map((feature) => {
        const own = range(end - start).map((row) => (start + row) * width + feature);
        const shown = own.filter((cell) => !Number.isNaN(values[cell]));
        // One other value may be a neighbouring row's, let in by a pause in another column.
        const source = shown[shown.length >> 1] ?? own[0];
        const others = shown.filter((cell) => values[cell] !== values[source]).length;
        return { own, source, frozen: others <= shown.length / 8, shown: shown.length };
      });
      const frozen = columns.filter((column) => column.frozen);
      if (frozen.length < 0.8 * width || frozen.filter(({ shown }) => shown > 1).length < FEWEST_COLUMNS) continue;
      for (const { own, source, shown } of frozen) {
        if (shown === 0 && positionOf(cells, source) < 0) continue;
        for (const cell of own) if (Number.isNaN(values[cell])) gaps.push([cell, source]);
      }
    }
  }
  return gaps;
}
