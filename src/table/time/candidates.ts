/** The ways a file's columns could make a time axis, the most convincing first. */
import { LacunaError } from "../../errors.ts";
import type { ReadOptions } from "../options.ts";
import { isNamed } from "../structure/names.ts";
import type { Column, TableTime } from "../table.ts";
import { listed } from "../wording.ts";
import { dateStamp, day, hour, minute, monthOfName, second } from "./calendar.ts";
import { type CalendarField, epochs, type NumberFormat, type TimePart } from "./parts.ts";
import { compactSpelling, stampOf } from "./patterns.ts";

const fieldRanges: Record<CalendarField, [low: number, high: number]> = {
  year: [1000, 2999],
  quarter: [1, 4],
  month: [1, 12],
  day: [1, 31],
  hour: [0, 24],
  minute: [0, 59],
  second: [0, 60],
};
const clockSpans = { hour, minute, second };

/** A column's numbers, also where leading zeros, month names or "Q1" made it text. */
function numbersOf({ values, levels }: Column): Float64Array {
  if (!levels) return values;
  const numbers = levels.map((text) => (/^Q?\d+$/.test(text) ? Number(text.replace("Q", "")) : monthOfName(text)));
  return values.map((level) => numbers[level] ?? Number.NaN);
}

function within(values: Float64Array, low: number, high: number): boolean {
  return values.every((value) => value >= low && value <= high);
}

function compactStamp(value: number): number {
  const fields = compactSpelling.exec(String(value))?.groups;
  return fields ? stampOf(fields, "ymd") : Number.NaN;
}

function guessFormat(name: string, values: Float64Array): NumberFormat {
  const present = values.filter((value) => !Number.isNaN(value));
  const years = present.every(Number.isInteger) && within(present, 1000, 2999);
  if (years && (isNamed("year", name) || (isNamed("date", name) && within(present, 1800, 2100)))) return "year";
  if (!present.some((value) => Number.isNaN(compactStamp(value)))) return "compact";
  if (within(present, 1e8, 5e9)) return "unix";
  if (within(present, 1e11, 5e12)) return "unix-ms";
  return /dat|stamp|fecha/i.test(name) || (isNamed("date", name) && within(present, 36_526, 51_136))
    ? within(present, 10_000, 80_000)
      ? "excel"
      : "counter"
    : "counter";
}

function fromNumbers(column: Column, asked: NumberFormat | undefined): TableTime | null {
  const values = numbersOf(column);
  const format = asked ?? guessFormat(column.name, values);
  const stamps = values.map((value) => {
    if (format === "counter") return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : Number.NaN;
    if (format === "year") return dateStamp(value, 1, 1);
    if (format === "compact") return compactStamp(value);
    const { origin, span } = epochs[format];
    const precision = format === "excel" ? second : 1;
    const stamp = origin + Math.round((value * span) / precision) * precision;
    return Math.abs(stamp) < 2e14 ? stamp : Number.NaN;
  });
  const unread = stamps.reduce((count, stamp) => count + +Number.isNaN(stamp), 0);
  if (unread > column.missing || unread === stamps.length) return null;
  const zoned = format === "unix" || format === "unix-ms";
  return { parts: [{ column: column.index, format, stamps, zoned }], stamps, calendar: format !== "counter", zoned };
}

function fieldIn(columns: Column[], field: CalendarField): { part: TimePart; values: Float64Array } | undefined {
  for (const column of columns.filter(({ name, missing }) => missing === 0 && isNamed(field, name))) {
    const values = numbersOf(column);
    if (within(values, ...fieldRanges[field]) && values.every(Number.isInteger))
      return { part: { column: column.index, format: field }, values };
  }
}

/** A clock without colons, such as 18.00.00 or 930, is known only by its name and by the date beside it. */
function bareClock(columns: Column[], time: TableTime): TimePart | undefined {
  const column = columns.find(
    ({ name, index, missing }) => missing === 0 && isNamed("clock", name) && index !== time.parts[0].column,
  );
  if (!column || column.kind === "number" || column.kind === "time") return undefined;
  const read = (text: string): number => {
    const [, hours, minutes, seconds = 0] =
      /^([01]?\d|2[0-4])\.?([0-5]\d)(?:\.([0-5]\d))?$/.exec(text.padStart(3, "0")) ?? [];
    return +hours * hour + +minutes * minute + +seconds * second;
  };
  const stamps = column.values.map((value) => read(column.levels?.[value] ?? String(value)));
  // A time on every row of distinct dates is more likely a duration.
  const datesRepeat = time.stamps.some((stamp, row) => stamp === time.stamps[row - 1]);
  const isClock = datesRepeat && !stamps.some(Number.isNaN) && stamps.some((stamp) => stamp >= hour);
  return isClock ? { column: column.index, format: "bare-clock", stamps } : undefined;
}

/** Adds a clock column, or hour, minute and second columns, to times that are whole days. */
function withClock(time: TableTime, columns: Column[], dates: TimePart[]): TableTime {
  if (!time.calendar || time.stamps.some((stamp) => stamp % day)) return time;
  const clock = dates.find(({ format }) => format === "clock") ?? bareClock(columns, time);
  const [parts, stamps] = [[...time.parts], time.stamps.slice()];
  const add = (part: TimePart, values: Float64Array, span: number): void => {
    parts.push(part);
    for (let row = 0; row < stamps.length; row++) stamps[row] += values[row] * span;
  };
  if (clock?.stamps) add(clock, clock.stamps, 1);
  for (const field of clock ? [] : (["hour", "minute", "second"] as const)) {
    const found = fieldIn(columns, field);
    if (!found) break;
    add(found.part, found.values, clockSpans[field]);
  }
  return { ...time, parts, stamps, zoned: time.zoned || Boolean(clock?.zoned) };
}

function fromFields(columns: Column[]): TableTime | null {
  const year = fieldIn(columns, "year");
  const month = year && (fieldIn(columns, "month") ?? fieldIn(columns, "quarter"));
  if (!year || !month) return null;
  const date = fieldIn(columns, "day");
  const monthAt = (row: number): number =>
    month.part.format === "quarter" ? month.values[row] * 3 - 2 : month.values[row];
  const stamps = year.values.map((value, row) => dateStamp(value, monthAt(row), date?.values[row] ?? 1));
  if (stamps.some(Number.isNaN)) return null;
  return { parts: [year.part, month.part, ...(date ? [date.part] : [])], stamps, calendar: true, zoned: false };
}

/** A clock alone starts again at midnight; each such fall is the next day. */
function fromClock(part: TimePart, clock: Float64Array): TableTime {
  let days = 0;
  const stamps = clock.map((stamp, row) => {
    if (clock[row - 1] - stamp > 0.75 * day) days++;
    return stamp + days * day;
  });
  return { parts: [part], stamps, calendar: true, zoned: false };
}

/** With no name to go by, a first column is a time when it rises through compact dates or even Unix times. */
function speaksForItself({ parts: [{ format, column }], stamps }: TableTime): boolean {
  const rising = stamps.length > 2 && stamps.every((stamp, row) => row === 0 || stamp > stamps[row - 1]);
  const even = stamps[1] - stamps[0] === stamps[2] - stamps[1] && stamps[1] - stamps[0] >= minute;
  return column === 0 && rising && (format === "compact" || (format.startsWith("unix") && even));
}

export function* timeCandidates(columns: Column[], dates: TimePart[], options: ReadOptions): Generator<TableTime> {
  for (const part of dates) {
    if (part.format !== "date" || !part.stamps) continue;
    yield withClock({ parts: [part], stamps: part.stamps, calendar: true, zoned: Boolean(part.zoned) }, columns, dates);
  }
  const split = fromFields(columns);
  if (split) yield withClock(split, columns, dates);
  for (const column of columns) {
    const named = options.timeColumns !== undefined || isNamed("time", column.name);
    if (column.kind === "time" || (!named && (column.index > 0 || isNamed("id", column.name)))) continue;
    const time = fromNumbers(column, options.timeFormat);
    // A counter with gaps is more likely a measurement that happens to be called "day" or "time".
    const whole =
      column.missing === 0 || options.timeColumns !== undefined || (time?.calendar && time.parts[0].format !== "year");
    if (time && whole && (named || speaksForItself(time)))
      yield time.parts[0].format === "year" ? time : withClock(time, columns, dates);
  }
  for (const part of dates) if (part.format === "clock" && part.stamps) yield fromClock(part, part.stamps);
}

/** The time that exactly these columns give. */
export function timeFrom(columns: Column[], dates: TimePart[], options: ReadOptions): TableTime {
  const own = dates.filter((part) => columns.some(({ index }) => index === part.column));
  for (const time of timeCandidates(columns, own, options)) if (time.parts.length === columns.length) return time;
  throw new LacunaError(
    `No time can be read from ${listed(columns.map(({ name }) => name))}; choose one column of dates or numbers, a date and a clock, or columns named year, month, day and hour.`,
  );
}
