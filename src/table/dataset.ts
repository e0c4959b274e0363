/** The numeric face of a table: what masks, models and scores work on. Plain data, so it crosses workers. */
import { deviation } from "../numeric/summary.ts";

export type DataKind = "series" | "table";

export interface Feature {
  name: string;
  /** A category is held as an index into `categories`. An indicator is one column of a one-hot coded category. */
  kind: "number" | "integer" | "category" | "indicator";
  categories?: string[];
  /** For an indicator: the name of the category column it codes. */
  codes?: string;
  unit?: string;
  /** A stage added it for the model's sake, after the file's own. */
  added?: boolean;
}

/** Rows `start` to `end` - 1 form one series. A table, or a file with one series, has a single group named "". */
export interface Group {
  name: string;
  start: number;
  end: number;
  label?: string;
  /** For a forecaster, per feature: the value that stands for the file's 0 on this scale, or NaN if none does. */
  zeros?: number[];
}

/** `counter` is a plain number with no calendar. `month` also serves quarters and years. */
export interface TimeStep {
  unit: "millisecond" | "business-day" | "month" | "counter";
  size: number;
}

export interface TimeAxis {
  /** One per row, ascending within a group: milliseconds since 1970 (UTC), or the counter's own value. */
  stamps: Float64Array;
  step: TimeStep;
}

export interface Place {
  latitude: number;
  longitude: number;
}

export interface Dataset {
  kind: DataKind;
  rows: number;
  features: Feature[];
  /** [rows, features], with NaN in the gaps. A cell's index is row * features.length + feature. */
  values: Float64Array;
  /** They cover the rows in order. */
  groups: Group[];
  /** Null for a table, and for a series that has only its row order. */
  time: TimeAxis | null;
  /** Where each feature was measured, when a file of coordinates was given. */
  places?: (Place | null)[];
  /** Only in lessons for a network: 1 at the cells that it must learn to draw. To forecast, each group is one example. */
  targets?: Uint8Array;
}

/** One feature's values, gaps included. */
export function columnOf(data: Dataset, feature: number): Float64Array {
  const width = data.features.length;
  const column = new Float64Array(data.rows);
  for (let row = 0; row < data.rows; row++) column[row] = data.values[row * width + feature];
  return column;
}

/** The indices of the empty cells, ascending. */
export function gapsOf(data: Dataset): Int32Array {
  let count = 0;
  for (let cell = 0; cell < data.values.length; cell++) if (Number.isNaN(data.values[cell])) count++;
  const gaps = new Int32Array(count);
  for (let cell = 0, next = 0; next < count; cell++) if (Number.isNaN(data.values[cell])) gaps[next++] = cell;
  return gaps;
}

/** A copy in which the cells marked 1 are gaps. */
export function withoutCells(data: Dataset, hidden: Uint8Array): Dataset {
  return { ...data, values: data.values.map((value, cell) => (hidden[cell] ? Number.NaN : value)) };
}

/** A data set of number columns with one group, for data that does not come from a file. */
export function datasetOf(kind: DataKind, names: string[], values: ArrayLike<number>): Dataset {
  const rows = values.length / names.length;
  return {
    kind,
    rows,
    features: names.map((name) => ({ name, kind: "number" })),
    values: Float64Array.from(values),
    groups: [{ name: "", start: 0, end: rows }],
    time: kind === "series" ? counterAxis(rows) : null,
  };
}

function counterAxis(rows: number): TimeAxis {
  return { stamps: Float64Array.from({ length: rows }, (_, row) => row), step: { unit: "counter", size: 1 } };
}

/** Each column's standard deviation, or 1 where it has none. */
export function spreadsOf(data: Dataset): number[] {
  return data.features.map((_, feature) => deviation(columnOf(data, feature)) || 1);
}
