/** A time is the sum of its parts: one column that holds it all, or a date and a clock, or year, month, day… */
import type { DateOrder, ReadOptions } from "../options.ts";
import { day, monthNameLike, second } from "./calendar.ts";
import { compactSpelling, spellingOf } from "./patterns.ts";
import { respell } from "./respell.ts";

export type CalendarField = "year" | "quarter" | "month" | "day" | "hour" | "minute" | "second";
export type NumberFormat = NonNullable<ReadOptions["timeFormat"]>;

export interface TimePart {
  column: number;
  format: "date" | "clock" | "bare-clock" | CalendarField | NumberFormat;
  /** For a part that is a time on its own: one stamp per row. */
  stamps?: Float64Array;
  /** Set where the column has dates such as 01/02/2024. */
  order?: DateOrder;
  zoned?: boolean;
  unpadded?: string[];
}

/** Formats that count equal spans from an origin. */
export const epochs = {
  unix: { origin: 0, span: second },
  "unix-ms": { origin: 0, span: 1 },
  excel: { origin: Date.UTC(1899, 11, 30), span: day },
};

/** One part of a stamp, written like a sample cell of the same column. */
export function writePart(part: TimePart, stamp: number, sample: string): string {
  const { format } = part;
  const plain = (value: number): string => {
    const decimals = /[.,](\d+)$/.exec(sample)?.[1].length ?? 0;
    const short = Number(value.toPrecision(15));
    const text =
      Number(short.toFixed(Math.min(decimals, 20))) === short ? short.toFixed(Math.min(decimals, 20)) : String(short);
    return sample.includes(",") ? text.replace(".", ",") : text.padStart(/^0\d/.test(sample) ? sample.length : 0, "0");
  };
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
  const date = new Date(stamp);
  const month = date.getUTCMonth() + 1;
  if (format === "month" && /\p{L}/u.test(sample)) return monthNameLike(sample, month);
  if (format === "quarter") return sample.replace(/\d/, String(Math.ceil(month / 3)));
  const fields = {
    year: date.getUTCFullYear(),
    month,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
  };
  return plain(fields[format]);
}
