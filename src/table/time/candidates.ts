/** The ways a file's columns could make a time axis, the most convincing first. */
import { LacunaError } from "../../errors.ts";
import { isFirstEdition, type ReadOptions } from "../options.ts";
import { isNamed } from "../structure/names.ts";
import type { Column, TableTime } from "../table.ts";
import { listed } from "../wording.ts";
import { assembledTime, distinctStamps } from "./assemble.ts";
import { dateStamp, day, hour, minute, second } from "./calendar.ts";
import { compactStamp, numbersOf, timeOfNumbers, usualPause, within } from "./numbers.ts";
import type { CalendarField, NumberFormat, TimePart } from "./parts.ts";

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

function* namedTimes(columns: Column[], dates: TimePart[], options: ReadOptions): Generator<TableTime> {
  for (const part of dates) {
    if (part.format !== "date" || !part.stamps) continue;
    yield withClock({ parts: [part], stamps: part.stamps, calendar: true, zoned: Boolean(part.zoned) }, columns, dates);
  }
  const split = fromFields(columns);
  if (split) yield withClock(split, columns, dates);
  for (const column of columns) {
    const named = options.timeColumns !== undefined || isNamed("time", column.name);
    if (column.kind === "time" || (!named && (column.index > 0 || isNamed("id", column.name)))) continue;
    const time = timeOfNumbers(column, options.timeFormat ?? guessFormat(column.name, numbersOf(column)));
    // A counter with gaps is more likely a measurement that happens to be called "day" or "time".
    const whole =
      column.missing === 0 || options.timeColumns !== undefined || (time?.calendar && time.parts[0].format !== "year");
    if (time && whole && (named || speaksForItself(time)))
      yield time.parts[0].format === "year" ? time : withClock(time, columns, dates);
  }
  for (const part of dates) if (part.format === "clock" && part.stamps) yield fromClock(part, part.stamps);
}

/** Adds what the values show of how each part is written. */
function withHabits(time: TableTime, columns: Column[]): TableTime {
  if (time.parts.length === 1) return time;
  const columnOf = (part: TimePart): Column | undefined => columns.find(({ index }) => index === part.column);
  const lateMidnight = time.parts.some((part) => {
    const column = columnOf(part);
    if (!column || !["hour", "decimal-hour", "bare-clock"].includes(part.format)) return false;
    const hours = numbersOf(column);
    return hours.includes(part.format === "bare-clock" ? 2400 : 24) && !hours.includes(0);
  });
  const parts = time.parts.map((part) => {
    const width = columnOf(part)?.levels?.find((text) => /^0\d+$/.test(text))?.length;
    return { ...part, ...(width && { width }), ...(lateMidnight && { lateMidnight }) };
  });
  return { ...time, parts };
}

/** Whether a clock tells when something happened that day, such as its lowest temperature, and not when the row was taken. */
function isEventClock({ format, stamps, column }: TimePart, columns: Column[], dates: TimePart[]): boolean {
  const name = columns.find(({ index }) => index === column)?.name ?? "";
  if (format !== "clock" || !stamps || isNamed("hourPart", name)) return false;
  const days = dates.find((part) => part.format === "date")?.stamps;
  const head = stamps.subarray(0, 1000);
  const falls = head.filter((stamp, row) => stamp < head[row - 1]).length;
  const rises = head.filter((stamp, row) => stamp > head[row - 1]).length;
  const sameDay = head.filter((_, row) => days?.[row] === days?.[row - 1]).length;
  const twiceDaily = sameDay > 0 && usualPause(head).share > 0.4;
  return (
    head.length >= 10 &&
    Math.min(falls, rises) > head.length / 5 &&
    !twiceDaily &&
    (!days || sameDay === 0 || falls > head.length - sameDay)
  );
}

/** What the names give, after what the values give where that is finer or is a calendar's. */
export function* timeCandidates(columns: Column[], read: TimePart[], options: ReadOptions): Generator<TableTime> {
  const guessing = !isFirstEdition(options) && !options.timeColumns;
  const dates = read.filter((part) => !(guessing && isEventClock(part, columns, read)));
  let found = isFirstEdition(options) || options.timeFormat ? null : assembledTime(columns, dates, false);
  // No named parts could be finer than parts that tell every row apart, so those need not be put together too.
  if (found && found.parts.length > 2 && dates.length === 0 && new Set(found.stamps.subarray(0, 100)).size === 100) {
    yield withHabits(found, columns);
    found = null;
  }
  for (const time of namedTimes(columns, dates, options)) {
    const [{ format }] = time.parts;
    const calendar = time.calendar && format !== "clock";
    const yearly = found?.parts.length === 1 && found.parts[0].format === "year";
    if (found && !yearly && (!calendar || distinctStamps(found.stamps) > distinctStamps(time.stamps))) {
      yield withHabits(found, columns);
      found = null;
    }
    if (found?.parts.every((part, at) => part.column === time.parts[at]?.column) && calendar) found = null;
    yield withHabits(time, columns);
  }
  if (found) yield withHabits(found, columns);
}

/** The time that exactly these columns give. */
export function timeFrom(columns: Column[], dates: TimePart[], options: ReadOptions): TableTime {
  const own = dates.filter((part) => columns.some(({ index }) => index === part.column));
  for (const time of timeCandidates(columns, own, options)) if (time.parts.length === columns.length) return time;
  const forced = assembledTime(columns, own, true);
  if (forced) return withHabits(forced, columns);
  throw new LacunaError(
    `No time can be read from ${listed(columns.map(({ name }) => name))}; choose one column of dates or numbers, a date and a clock, or year, month, day and hour in that order.`,
  );
}
