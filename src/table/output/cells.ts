/** What goes into the cells that the file does not supply. */
import { clamp, deviation } from "../../numeric/summary.ts";
import { formatNumber, type NumberStyle, plainStyle } from "../columns/number-style.ts";
import { bareField } from "../grid/grid.ts";
import type { Table } from "../table.ts";
import { writeFollower } from "../time/followers.ts";
import { writePart } from "../time/parts.ts";
import type { OutputRow } from "./plan.ts";

export interface Bounds {
  min?: number;
  max?: number;
  /** A rule ties it to other values, so it is written with all of its column's decimals. */
  exact?: boolean;
  /** It is an angle, whose band may cross from `max` to `min`. */
  wraps?: boolean;
}

/** The column's own decimals, but enough to resolve a twentieth of its spread, and no digits beyond a millionth of it. */
function decimalsFor(values: Float64Array, own: number, fewest: number): number {
  const spread = deviation(values);
  if (!(spread > 0)) return own;
  const order = Math.ceil(-Math.log10(spread / 20));
  return Math.max(0, order, Math.min(fewest, 15), Math.min(own, order + 5));
}

/** A value that the user `typed` keeps all its decimals, and heeds no bound. */
export type Writer = (value: number, typed?: boolean) => string;

/** Writes a feature's values as its column does. */
export function valueWriter(table: Table, feature: number, bounds: Bounds = {}): Writer {
  const {
    column,
    level,
    feature: { kind, categories },
  } = table.features[feature];
  if (categories) return (value) => categories[Math.round(value)] ?? "";
  const { values, style: own } = table.columns[column];
  const style = own ?? plainStyle(table.decimal);
  const observed = table.long ? values.filter((_, row) => table.long?.variable.values[row] === level) : values;
  return numberWriter(observed, style, kind === "integer", bounds);
}

function decimalsOf(value: number): number {
  const [, fraction = "", power = 0] = /(?:\.(\d+))?(?:e(.+))?$/.exec(String(value)) ?? [];
  return Math.max(0, fraction.length - Number(power));
}

/** Writes values as the series in a row does, since the rows above may be of quite another size. */
export function seriesWriter(table: Table, row: number, bounds: Bounds = {}): Writer {
  const { columns = [], byRow } = table.lenders ?? {};
  const isValue = (value: number): boolean => !Number.isNaN(value);
  const own = byRow ? columns.map(({ values }) => values[row]).filter(isValue) : [];
  const observed = own.length > 0 ? own : columns.flatMap(({ values }) => [...values.subarray(0, 50)]).filter(isValue);
  const styles = columns.flatMap(({ style }) => style ?? []);
  const style = {
    ...(styles.find(({ grouping }) => grouping) ?? styles.at(-1) ?? plainStyle(table.decimal)),
    decimals: observed.reduce((most, value) => Math.max(most, decimalsOf(value)), 0),
    fewestDecimals: Math.min(...styles.map(({ fewestDecimals }) => fewestDecimals), 15),
  };
  const whole = style.decimals === 0 && style.fewestDecimals === 0;
  style.decimals = Math.max(style.decimals, style.fewestDecimals);
  return numberWriter(Float64Array.from(observed), style, whole, bounds);
}

function numberWriter(observed: Float64Array, style: NumberStyle, whole: boolean, bounds: Bounds): Writer {
  const fewest = bounds.exact ? style.decimals : style.fewestDecimals;
  const decimals = whole ? 0 : decimalsFor(observed, style.decimals, fewest);
  // Rounding must not carry a value over a bound.
  const scale = 10 ** Math.min(decimals, 30);
  const low = Math.ceil((bounds.min ?? -Infinity) * scale - 1e-9) / scale;
  const high = Math.floor((bounds.max ?? Infinity) * scale + 1e-9) / scale;
  const inside = (value: number): number => {
    if (!bounds.wraps) return low <= high ? clamp(value, low, high) : value;
    return value < low ? value + high - low : value > high ? value - high + low : value;
  };
  return (value, typed) => {
    if (!Number.isFinite(value)) return "";
    if (!typed) return formatNumber(inside(value), style, decimals);
    return formatNumber(value, { ...style, scaled: false }, Math.max(decimals, decimalsOf(value)));
  };
}

/** The feature that a column of the file holds in a given output row; -1 for none. */
export function featureFinder(table: Table): (row: OutputRow, column: number) => number {
  const byColumn = table.columns.map(({ index }) => table.features.findIndex(({ column }) => column === index));
  return (row, column) => (table.long && byColumn[column] >= 0 ? row.feature : byColumn[column]);
}

/** Whether the file has a value for this cell. */
export function isPresent(table: Table, row: OutputRow, column: number): boolean {
  return row.source >= 0 && !Number.isNaN(table.columns[column].values[row.source]);
}

/** The time, id, label or variable of a new row, spelled as in the file. Its other columns stay empty. */
export function keyText(table: Table, row: OutputRow, column: number): string {
  const own = table.columns[column];
  const sample = bareField(table.grid, table.layout.records[row.like], column);
  const part = table.time?.parts.find((candidate) => candidate.column === column);
  if (part) return Number.isNaN(row.stamp) ? "" : writePart(part, row.stamp, sample);
  const follower = table.followers.find((candidate) => candidate.column === column);
  if (follower && table.time && table.arrangement.time) {
    const like = { row: row.like, stamp: table.time.stamps[row.like], value: own.values[row.like], text: sample };
    return writeFollower(follower, row.stamp, like, table.arrangement.time.step);
  }
  if (own.role === "variable") return table.features[row.feature].feature.name;
  if (own.role === "label") return row.series ? (row.series.label ?? "") : sample;
  if (table.ids.includes(own)) return row.series?.name ?? sample;
  if (own.role !== "id") return "";
  if (row.series) return String(row.row + 1);
  // Row numbers count on into a forecast; an absent row has none.
  const ahead = table.arrangement.groups.length === 1 ? row.row + 1 - table.arrangement.rows : 0;
  const last = own.values[table.rows - 1];
  return own.style && ahead > 0 && last - own.values[0] === table.rows - 1 ? String(last + ahead) : "";
}
