/** Columns of plain numbers as times. */
import type { Column, TableTime } from "../table.ts";
import { dateStamp, day, hour, minute, monthOfName, second } from "./calendar.ts";
import { isPacking, type Packing, unpacked } from "./packed.ts";
import { epochs, type NumberFormat } from "./parts.ts";

/** A column's first numbers, also where leading zeros, month names or "Q1" made it text. */
export function numbersOf({ values, levels }: Column, rows = values.length): Float64Array {
  const head = values.subarray(0, rows);
  if (!levels) return head;
  const numbers: number[] = [];
  const read = (text: string): number => (/^Q?\d+$/.test(text) ? Number(text.replace("Q", "")) : monthOfName(text));
  return head.map((level) => {
    if (Number.isNaN(level)) return level;
    numbers[level] ??= read(levels[level]);
    return numbers[level];
  });
}

export function within(values: Float64Array, low: number, high: number): boolean {
  return values.every((value) => value >= low && value <= high);
}

/** 202403, 20240301 and so on down to seconds, in the years 1800 to 2199; NaN for any other number. */
export function compactStamp(value: number): number {
  if (!Number.isInteger(value) || value < 180_000) return Number.NaN;
  let [digits, pairs] = [value, 0];
  for (; digits < 1e12; pairs++) digits *= 100;
  const pair = (place: number): number => Math.floor(digits / 100 ** place) % 100;
  const year = Math.floor(digits / 1e10);
  if (year < 1800 || year > 2199 || pair(2) > 24 || pair(1) > 59 || pair(0) > 60) return Number.NaN;
  return dateStamp(year, pair(4), pairs > 3 ? 1 : pair(3)) + pair(2) * hour + pair(1) * minute + pair(0) * second;
}

export function stampsIn(values: Float64Array, format: NumberFormat | Packing): Float64Array {
  return values.map((value) => {
    if (isPacking(format)) return unpacked(value, format);
    if (format === "counter") return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : Number.NaN;
    if (format === "year") return dateStamp(value, 1, 1);
    if (format === "compact") return compactStamp(value);
    const { origin, span } = epochs[format];
    const precision = format === "excel" ? second : 1;
    const stamp = origin + Math.round((value * span) / precision) * precision;
    return Math.abs(stamp) < 2e14 ? stamp : Number.NaN;
  });
}

/** Null unless every value is a time in this format. */
export function timeOfNumbers(column: Column, format: NumberFormat | Packing): TableTime | null {
  const stamps = stampsIn(numbersOf(column), format);
  const unread = stamps.reduce((count, stamp) => count + +Number.isNaN(stamp), 0);
  if (unread > column.missing || unread === stamps.length) return null;
  const zoned = format === "unix" || format === "unix-ms";
  return { parts: [{ column: column.index, format, stamps, zoned }], stamps, calendar: format !== "counter", zoned };
}

/** The commonest pause between neighbouring stamps that differ, and its share of them. Months count as equal. */
export function usualPause(stamps: Float64Array): { pause: number; share: number; count: number } {
  const counts = new Map<number, number>();
  let [pause, most, count] = [0, 0, 0];
  for (let row = 1; row < stamps.length; row++) {
    const exact = stamps[row] - stamps[row - 1];
    if (!exact) continue;
    const month = 30.436875 * day;
    const own = Math.abs(exact) > 27 * day ? Math.round(exact / month) * month : exact;
    const times = (counts.get(own) ?? 0) + 1;
    counts.set(own, times);
    if (times > most) [pause, most] = [Math.abs(own), times];
    count++;
  }
  return { pause, share: most / (count || 1), count };
}
