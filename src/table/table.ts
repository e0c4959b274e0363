/** A file as it was read: its original text, where each cell stands in it, and what each cell means. */
import type { NumberStyle } from "./columns/number-style.ts";
import type { DataKind, Feature, Group, TimeAxis } from "./dataset.ts";
import type { Grid } from "./grid/grid.ts";
import type { DateOrder, DecimalMark, ReadOptions } from "./options.ts";
import type { StoredSchema } from "./source/parquet/stored.ts";
import type { Follower, Timeline, TimePart } from "./time/parts.ts";

export interface Question {
  topic: "encoding" | "decimal" | "date-order" | "stray-text" | "gap-code";
  text: string;
  /** The first is provisionally applied. To answer, spread a choice's options over the current ones and read again. */
  choices: { label: string; options: ReadOptions }[];
  /** Set where the first choice keeps the file's values, so that nothing need wait for an answer. */
  optional?: true;
}

/** What every stage of reading is given, and where it reports. */
export interface Reading {
  name: string;
  options: ReadOptions;
  notes: string[];
  questions: Question[];
}

export interface Source {
  format: "text" | "xlsx" | "json" | "parquet";
  gzip: boolean;
  encoding: string;
  byteOrderMark: boolean;
  sheets: string[];
  sheet: string | null;
  parquet?: StoredSchema;
}

/** Which records of the grid play which part. */
export interface Layout {
  header: number | null;
  units: number | null;
  /** The record of each data row. */
  records: Int32Array;
  footerRows: number;
  names: string[];
  unitTexts: string[];
}

export type ColumnKind = "number" | "integer" | "category" | "text" | "time" | "empty";

/** Only `value` columns are modelled. `variable` names the features of a long layout. */
export type ColumnRole = "value" | "time" | "id" | "label" | "variable" | "unused";

export interface Column {
  name: string;
  index: number;
  unit?: string;
  kind: ColumnKind;
  role: ColumnRole;
  /** Why it is not modelled; empty when it is. */
  reason: string;
  /** One per row, NaN in the gaps: a number, or an index into `levels`. */
  values: Float64Array;
  /** The distinct texts of a column that does not hold numbers. */
  levels: string[] | null;
  style: NumberStyle | null;
  missing: number;
  /** The texts and codes that were read as gaps. */
  markers: string[];
  /** How many of its texts are other spellings of another. */
  spellings?: number;
  /** Set where a blank means that there was nothing to say. */
  occasional?: boolean;
}

export interface TableTime {
  parts: TimePart[];
  /** One per row of the file; NaN where the row has no time. */
  stamps: Float64Array;
  calendar: boolean;
  zoned: boolean;
}

/** How the file's rows become the data set's. */
export interface Arrangement {
  kind: DataKind;
  rows: number;
  groups: Group[];
  time: TimeAxis | null;
  /** For each row of the file, its row in the data set (the first, if time runs across); -1 if it is left out. */
  rowOf: Int32Array;
  /** For each row of the data set, the first file row that feeds it; -1 for an absent row that was added. */
  sourceOf: Int32Array;
  order: "oldest-first" | "newest-first" | "unsorted";
  regular: boolean;
  absentRows: number;
  /** How many series have no value. */
  blankSeries: number;
}

export interface Structure {
  time: TableTime | null;
  ids: Column[];
  label: Column | null;
  long: { variable: Column; value: Column } | null;
}

/** Time runs across the columns, so each row of the file is a series. */
export interface Across {
  timeline: Timeline;
  /** Its columns, oldest first. */
  byTime: number[];
}

export interface Table extends Reading, Structure {
  source: Source;
  grid: Grid;
  layout: Layout;
  rows: number;
  columns: Column[];
  decimal: DecimalMark;
  dateOrder: DateOrder | null;
  /** Columns of dates, whether or not they form the time axis. */
  dates: TimePart[];
  arrangement: Arrangement;
  features: ModelledFeature[];
  /** Columns that follow the time, and are continued with it. */
  followers: Follower[];
  across: Across | null;
  /** While such a file is written: the columns whose numbers, all or those of the same row, lend a fill its style. */
  lenders?: { columns: Column[]; byRow: boolean };
}

/** A feature of the data set, and where its cells stand in the file. */
export interface ModelledFeature {
  feature: Feature;
  column: number;
  /** In a long layout: the level of the variable column that selects its rows. */
  level: number | null;
}
