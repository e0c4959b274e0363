/** A time is the sum of its parts: one column that holds it all, or a date and a clock, or year, month, day… */
import type { DateOrder, ReadOptions } from "../options.ts";
import { day, hour, monthNameLike, second, weekdayOf } from "./calendar.ts";
import { fieldsOf, isPacking, type Packing, packedFields } from "./packed.ts";
import { compactSpelling, firstWeekOf, spellingOf } from "./patterns.ts";
import { respell } from "./respell.ts";

export type CalendarField = "year" | "quarter" | "month" | "day" | "hour" | "minute" | "second";
type CountedField = "short-year" | "week-year" | "week" | "day-of-year" | "decimal-hour" | "decimal-year";
export type NumberFormat = NonNullable<ReadOptions["timeFormat"]>;

export interface TimePart {
  column: number;
  format: "date" | "clock" | "bare-clock" | CalendarField | CountedField | NumberFormat | Packing;
  /** For a part that is a time on its own: one stamp per row. */
  stamps?: Float64Array;
  /** Set where the column has dates such as 01/02/2024. */
  order?: DateOrder;
  zoned?: boolean;
  unpadded?: string[];
  /** The digits of a column that pads its numbers with zeros. */
  width?: number;
  /** For a decimal hour or year. */
  decimals?: number;
  /** Set where midnight is hour 24 of the day before. */
  lateMidnight?: boolean;
}

/** A column that keeps pace with the time. */
export interface Follower extends TimePart {
  /** For a counter: the time that passes as it rises by 1. */
  span?: number;
}

/** Columns whose names are times. */
export interface Timeline {
  /** In the file's order. */
  columns: number[];
  stamps: Float64Array;
  format: "date" | "year" | "compact" | "counter";
  /** What stands before the time in each name, in lower case. */
  prefix: string;
  order?: DateOrder;
  /** Whether the other order of day and month fits as well. */
  doubtful?: boolean;
}

/** Formats that count equal spans from an origin. */
export const epochs = {
  unix: { origin: 0, span: second },
  "unix-ms": { origin: 0, span: 1 },
  excel: { origin: Date.UTC(1899, 11, 30), span: day },
};

/** The number that a column of this format holds for a stamp; NaN for a format that is no field of the calendar. */
export function fieldOf(format: TimePart["format"], stamp: number): number {
  const date = new Date(stamp);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + 1];
  const intoYear = stamp - Date.UTC(year, 0, 1);
  // A week belongs to the year of its Thursday.
  const weekYear = new Date(stamp + (3 - weekdayOf(stamp)) * day).getUTCFullYear();
  const fields: Partial<Record<TimePart["format"], number>> = {
    year,
    "short-year": year % 100,
    "decimal-year": year + intoYear / (Date.UTC(year + 1, 0, 1) - Date.UTC(year, 0, 1)),
    "week-year": weekYear,
    quarter: Math.ceil(month / 3),
    month,
    week: Math.floor((stamp - firstWeekOf(weekYear)) / (7 * day)) + 1,
    day: date.getUTCDate(),
    "day-of-year": Math.floor(intoYear / day) + 1,
    hour: date.getUTCHours(),
    "decimal-hour": (intoYear % day) / hour,
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
  };
  return fields[format] ?? Number.NaN;
}

/** One part of a stamp, written like a sample cell of the same column. */
export function writePart(part: TimePart, stamp: number, sample: string): string {
  const { format } = part;
  const plain = (value: number): string => {
    const decimals = /[.,](\d+)$/.exec(sample)?.[1].length ?? 0;
    const short = Number(value.toPrecision(15));
    const text =
      Number(short.toFixed(Math.min(decimals, 20))) === short ? short.toFixed(Math.min(decimals, 20)) : String(short);
    return sample.includes(",")
      ? text.replace(".", ",")
      : text.padStart(/^0\d/.test(sample) ? sample.length : (part.width ?? 0), "0");
  };
  if (part.lateMidnight && stamp % day === 0) {
    if (format === "hour" || format === "decimal-hour") return plain(24);
    if (format === "bare-clock")
      return sample.includes(".") ? sample.replace(/\d+/g, "00").replace("00", "24") : "2400";
    return writePart({ ...part, lateMidnight: false }, stamp - day, sample);
  }
  if (isPacking(format)) {
    const digits = fieldsOf(format).map((letters) => {
      const field = letters === "yyyy" && format === "yyyyww" ? "week-year" : packedFields[letters];
      return String(fieldOf(field, stamp)).padStart(letters.length, "0");
    });
    return digits.join("");
  }
  if (format === "counter" && /^\p{L}{3}/u.test(sample)) return monthNameLike(sample, ((stamp - 1) % 12) + 1);
  if (format === "counter") return sample[0] === "Q" ? `Q${stamp}` : plain(stamp);
  if (format === "bare-clock") {
    const fields = new Date(stamp).toISOString().slice(11, 19).split(":");
    return sample.includes(".")
      ? fields.slice(0, sample.split(".").length).join(".")
      : plain(Number(fields[0] + fields[1]));
  }
  if (format === "unix" || format === "unix-ms" || format === "excel")
    return plain((stamp - epochs[format].origin) / epochs[format].span);
  if (format === "date" || format === "clock" || format === "compact") {
    const spelling = format === "compact" ? compactSpelling : (spellingOf(sample) ?? compactSpelling);
    return respell(stamp, sample, spelling, part.order ?? "dmy", part.unpadded ?? []);
  }
  const value = fieldOf(format, stamp);
  if (format === "month" && /\p{L}/u.test(sample)) return monthNameLike(sample, value);
  if (format === "quarter") return sample.replace(/\d/, String(value));
  return plain(Number(value.toFixed(Math.min(part.decimals ?? 0, 15))));
}
