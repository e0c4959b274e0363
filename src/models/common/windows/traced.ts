import type { Dataset } from "../../../table/dataset.ts";
import type { Window } from "../../../table/windows.ts";

/** A window on a trace's rows, which are one series. It may start before them. */
export function windowFrom({ rows }: Dataset, start = 0): Window {
  return { start, group: { name: "", start: 0, end: rows } };
}
