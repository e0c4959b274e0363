/** The real gaps of a result, one by one. There may be a million, so each property is an array. */
import { mean } from "../numeric/summary.ts";
import { FATES, type Filled } from "../table/filled.ts";
import { speaksFor } from "./checks/gaps.ts";

export const GAP_ORDERS = ["column", "place", "length", "doubt", "tested"] as const;
export type GapOrder = (typeof GAP_ORDERS)[number];

/** Stands for a fate where a gap's cells have several. */
export const MIXED = FATES.length;

export interface GapList {
  feature: Int32Array;
  start: Int32Array;
  length: Int32Array;
  /** Half the mean width of its band, in the column's units; NaN where it has none. */
  margin: Float64Array;
  /** Its cells' mean doubt, which compares across columns. */
  doubt: Float64Array;
  /** 1 if the scores speak for a gap of this length in this column. */
  tested: Uint8Array;
  fate: Uint8Array;
  /** The gaps by column, earliest first, longest first, least certain first, and untested first. */
  orders: Record<GapOrder, Int32Array>;
}

/** In a table each cell is a gap of its own. `tested` has, per column, the longest run of cells that was scored. */
export function gapListOf({ columns, groups, kind }: Filled, tested: number[]): GapList {
  const starts = new Set(groups.map(({ start }) => start));
  const runs: { feature: number; from: number; to: number }[] = [];
  columns.forEach(({ rows }, feature) => {
    for (let from = 0, to = 1; from < rows.length; to++) {
      if (kind === "series" && rows[to] === rows[to - 1] + 1 && !starts.has(rows[to])) continue;
      runs.push({ feature, from, to });
      from = to;
    }
  });
  const meanOf = (part: "low" | "high" | "doubt"): Float64Array =>
    Float64Array.from(runs, ({ feature, from, to }) => mean(columns[feature][part].subarray(from, to)));
  const lows = meanOf("low");
  const list = {
    feature: Int32Array.from(runs, ({ feature }) => feature),
    start: Int32Array.from(runs, ({ feature, from }) => columns[feature].rows[from]),
    length: Int32Array.from(runs, ({ from, to }) => to - from),
    margin: meanOf("high").map((high, at) => (high - lows[at]) / 2),
    doubt: meanOf("doubt"),
    tested: Uint8Array.from(runs, ({ feature, from, to }) =>
      Number(tested[feature] > 0 && speaksFor(tested[feature], to - from)),
    ),
    fate: Uint8Array.from(runs, ({ feature, from, to }) => {
      const fates = columns[feature].fate.subarray(from, to);
      return fates.every((fate) => fate === fates[0]) ? fates[0] : MIXED;
    }),
  };
  const by = (compare: (a: number, b: number) => number): Int32Array =>
    Int32Array.from([...runs.keys()].sort((a, b) => compare(a, b) || a - b));
  const longer = (a: number, b: number): number => list.length[b] - list.length[a];
  const orders = {
    column: by(() => 0),
    place: by((a, b) => list.start[a] - list.start[b]),
    length: by(longer),
    doubt: by((a, b) => (list.doubt[b] || 0) - (list.doubt[a] || 0)),
    tested: by((a, b) => list.tested[a] - list.tested[b] || longer(a, b)),
  };
  return { ...list, orders };
}
