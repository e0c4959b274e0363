/** Columns that say again what the time says: the end of each interval, local time, seconds elapsed, the month. */
import type { TimeStep } from "../dataset.ts";
import { isNamed, isNameless, type NamedPart } from "../structure/names.ts";
import type { Column, TableTime } from "../table.ts";
import { day, hour, minute, second } from "./calendar.ts";
import { nextStamps } from "./continue.ts";
import { compactStamp, numbersOf } from "./numbers.ts";
import { type Follower, fieldOf, type TimePart, writePart } from "./parts.ts";

const sampleRows = 400;

const namedFields: [NamedPart, TimePart["format"]][] = [
  ["yearPart", "year"],
  ["quarterPart", "quarter"],
  ["monthPart", "month"],
  ["dayPart", "day"],
  ["dayOfYearPart", "day-of-year"],
  ["hourPart", "hour"],
  ["minutePart", "minute"],
];

function spread(values: number[]): number {
  return Math.max(...values) - Math.min(...values);
}

function followerOf(column: Column, time: TableTime, dates: TimePart[], sample: number[]): Follower | null {
  const rows = sample.filter((row) => !Number.isNaN(column.values[row] + time.stamps[row]));
  const stamps = rows.map((row) => time.stamps[row]);
  if (rows.length < Math.max(3, sample.length / 2) || spread(stamps) === 0) return null;
  const lags = (own: number[]): number[] => own.map((stamp, at) => stamp - stamps[at]);
  // Clocks change by an hour, and months differ by three days.
  const keepsPace = (own: number[]): boolean =>
    spread(lags(own)) <= Math.min(spread(stamps) / 20, stamps.every((stamp) => stamp % day === 0) ? 3 * day : hour);
  const read = dates.find((part) => part.column === column.index);
  if (read) return read.format === "date" && keepsPace(rows.map((row) => read.stamps?.[row] ?? 0)) ? read : null;
  if (column.kind === "text") return null;

  const values = [...numbersOf({ ...column, values: Float64Array.from(rows, (row) => column.values[row]) })];
  if (keepsPace(values.map(compactStamp)))
    return { column: column.index, format: "compact", stamps: numbersOf(column).map(compactStamp) };
  if (Math.abs(values[0] - fieldOf("decimal-year", stamps[0])) < 0.1 && column.kind === "number") {
    const off = values.map((value, at) => value - fieldOf("decimal-year", stamps[at]));
    if (spread(off) < Math.min(0.01, spread(values) / 20))
      return { column: column.index, format: "decimal-year", decimals: column.style?.decimals };
  }
  const field = namedFields.find(
    ([name, format]) =>
      (isNamed(name, column.name) || (format === "day-of-year" && isNameless(column.name))) &&
      values.every((value, at) => value === fieldOf(format, stamps[at])),
  );
  if (field) return column.missing === 0 ? { column: column.index, format: field[1] } : null;
  if (!isNamed("elapsed", column.name) && values[0] < 6e8) return null;
  const span = [1, second, minute, hour, day].find(
    (unit) => spread(lags(values.map((value) => value * unit))) <= Math.min(spread(stamps) / 1000, minute),
  );
  return span ? { column: column.index, format: "counter", span } : null;
}

export function findFollowers(columns: Column[], time: TableTime, dates: TimePart[]): Follower[] {
  if (!time.calendar) return [];
  const { length } = time.stamps;
  const count = Math.min(length, sampleRows);
  const sample = Array.from({ length: count }, (_, at) => Math.floor((at * length) / count));
  return columns.flatMap((column) => followerOf(column, time, dates, sample) ?? []);
}

/** A follower's cell in a new row, from its cell in a row of the file. */
export function writeFollower(
  follower: Follower,
  stamp: number,
  like: { row: number; stamp: number; value: number; text: string },
  step: TimeStep,
): string {
  const { format, stamps, span } = follower;
  if (Number.isNaN(stamp + like.stamp + like.value)) return "";
  if (span) return writePart(follower, like.value + (stamp - like.stamp) / span, like.text);
  if (format === "decimal-year") {
    const months = Math.round((stamp - like.stamp) / (30.436875 * day));
    if (step.unit === "month")
      return writePart(
        { ...follower, format: "counter" },
        +(like.value + months / 12).toFixed(follower.decimals),
        like.text,
      );
    const lag = (like.value - fieldOf(format, like.stamp)) * 365.25 * day;
    return writePart(follower, stamp + lag, like.text);
  }
  if (!stamps) return writePart(follower, stamp, like.text);
  // The end of a month is counted back from the start of the next.
  const ends = step.unit === "month" && stamps[like.row] - like.stamp >= 27 * day;
  const origin = (from: number): number => (ends ? nextStamps({ stamps: Float64Array.of(from), step }, 0, 1)[0] : from);
  return writePart(follower, origin(stamp) + stamps[like.row] - origin(like.stamp), like.text);
}
