import { deviation } from "../../numeric/summary.ts";
import type { Column } from "../table.ts";

/** Between unrelated rows, the changes spread √2 times as widely as the values. */
function isSmooth({ values }: Column): boolean {
  const head = values.subarray(0, 2000);
  return deviation(head.subarray(1).map((value, row) => value - head[row])) < 0.45 * deviation(head);
}

/** A file with no time column is a table, but one whose rows follow on from each other is worth a hint. */
export function noteSmoothness(columns: Column[], notes: string[]): void {
  const numbers = columns.filter(({ role, style, values }) => role === "value" && style && values.length >= 50);
  if (numbers.filter(isSmooth).length > numbers.length / 2) {
    notes.push(
      "No column gives a time, yet the rows change smoothly; if they are in time order, read them as a series.",
    );
  }
}
