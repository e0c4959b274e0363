/** The ways a time is spelled. Each names its fields, so one pattern both reads a stamp and writes the next. */
import type { DateOrder } from "../options.ts";
import { dateStamp, day, hour, minute, monthOfName, second, weekdayOf } from "./calendar.ts";

export type Fields = Record<string, string | undefined>;

const year = String.raw`(?<year>\d{4})`;
const anyYear = String.raw`(?<year>\d{4}|\d\d)`;
const month = String.raw`(?<month>\d\d?)`;
const date = String.raw`(?<day>\d\d?)(?<ordinal>st|nd|rd|th)?`;
const name = String.raw`(?<monthName>\p{L}{3,10})\.?`;
const weekday = String.raw`(?:(?<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)\.?,? )?`;
const zone = String.raw`(?: ?(?<zone>Z|(?:UTC|GMT)?[-+]\d\d?(?::?\d\d)?|UTC|GMT|[ECMP][SD]T|CES?T|BST))?`;
const seconds = String.raw`(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?`;
const clock = String.raw`(?<hour>\d\d?)(?::(?<minute>\d\d)(?::${seconds})?|(?= ?[ap]\.?m))(?: ?(?<half>[ap])\.?m\.?)?${zone}`;
const thenClock = `(?:(?:T|_|,? +| at )${clock})?`;

const spellings = [
  `${year}[-/.年] ?${month}[-/.月] ?${date}日?${thenClock}`,
  String.raw`${weekday}(?<first>\d\d?)(?<mark>[-/.]) ?(?<middle>\d\d?)\k<mark> ?${anyYear}${thenClock}`,
  `${weekday}${date}[-./ ]{0,2}${name}[-,/ ]{0,2}${anyYear}${thenClock}`,
  `${weekday}${name}[-/ ]${date}(?:, ?|[-/ ])${anyYear}${thenClock}`,
  `${weekday}${name} +${date} ${clock} ${year}`,
  `${year}[-/ ]${name}(?:[-/ ]${date}${thenClock})?`,
  `${year}-(?<month>\\d\\d)-(?<day>\\d\\d)[T ](?<hour>\\d\\d)${zone}`,
  `${year}[-/M年]${month}月?`,
  `${month}[-/]${year}`,
  `${name}[-/ ]${anyYear}`,
  `${year}[- ]?Q(?<quarter>[1-4])`,
  `Q(?<quarter>[1-4])[-/ ]?${year}`,
  String.raw`${year}-?W(?<week>\d\d)`,
  String.raw`${year}(?<month>\d\d)(?<day>\d\d)[T _-](?<hour>\d\d):?(?<minute>\d\d)(?::?${seconds})?${zone}`,
  clock,
].map((spelling) => new RegExp(`^${spelling}$`, "iu"));

/** Digits alone are a time only where the column says so. */
export const compactSpelling =
  /^(?<year>(?:1[89]|2[01])\d\d)(?<month>\d\d)(?:(?<day>\d\d)(?:(?<hour>\d\d)(?:(?<minute>\d\d)(?<second>\d\d)?)?)?)?$/;

export function spellingOf(text: string): RegExp | undefined {
  return text.length < 60 && /\d/.test(text) ? spellings.find((spelling) => spelling.test(text)) : undefined;
}

/** The fields of a text that is a real time in some order of day and month. */
export function matchStamp(text: string): Fields | null {
  const fields = spellingOf(text)?.exec(text)?.groups;
  return fields && (["dmy", "mdy", "ymd"] as const).some((order) => !Number.isNaN(stampOf(fields, order)))
    ? fields
    : null;
}

const zoneHours: Record<string, number> = {
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
  CET: 1,
  CEST: 2,
  BST: 1,
};

export function zoneOffset(zone: string | undefined): number {
  if (!zone) return 0;
  const [, sign, hours, minutes] = /([-+])(\d\d?)??:?(\d\d)?$/.exec(zone.replace(/([-+]\d\d?)$/, "$1:00")) ?? [];
  if (!sign) return (zoneHours[zone.toUpperCase()] ?? 0) * hour;
  return (sign === "-" ? -1 : 1) * (Number(hours) * hour + Number(minutes) * minute);
}

/** Which field each number of 01/02/03 is. */
export const fieldsInOrder = {
  dmy: { first: "day", middle: "month", year: "year" },
  mdy: { first: "month", middle: "day", year: "year" },
  ymd: { first: "year", middle: "month", year: "day" },
} as const;

export function firstWeekOf(year: number): number {
  const fourth = dateStamp(year, 1, 4);
  return fourth - weekdayOf(fourth) * day;
}

function dayOf(fields: Fields, order: DateOrder): number {
  let { year, month, day: date } = fields;
  if (year === undefined) return 0;
  if (fields.first !== undefined) {
    const { first, middle } = fields;
    [year, month, date] =
      order === "ymd" ? [first, middle, year] : order === "dmy" ? [year, middle, first] : [year, first, middle];
    // 1.2.3 is a version or a heading.
    if (year.length < 2 || (fields.mark === "." && `${year}${month}${date}`.length < 6)) return Number.NaN;
  }
  const fullYear = year.length > 2 ? +year : +year + (+year < 69 ? 2000 : 1900);
  if (fields.week)
    return +fields.week >= 1 && +fields.week <= 53 ? firstWeekOf(fullYear) + (+fields.week - 1) * 7 * day : Number.NaN;
  const monthNumber = fields.monthName
    ? monthOfName(fields.monthName)
    : fields.quarter
      ? +fields.quarter * 3 - 2
      : Number(month);
  return dateStamp(fullYear, monthNumber, Number(date ?? 1));
}

/** Milliseconds since 1970; for a clock alone, since midnight. NaN for a time that does not exist. */
export function stampOf(fields: Fields, order: DateOrder): number {
  const midnight = dayOf(fields, order);
  if (fields.hour === undefined) return midnight;
  let hours = +fields.hour;
  const [minutes, seconds] = [Number(fields.minute ?? 0), Number(fields.second ?? 0)];
  if (hours > (fields.half ? 12 : fields.year ? 24 : 99) || minutes > 59 || seconds > 60) return Number.NaN;
  if (fields.half) hours = (hours % 12) + (/p/i.test(fields.half) ? 12 : 0);
  const fraction = fields.fraction ? Math.round(Number(`0.${fields.fraction}`) * second) : 0;
  return midnight + hours * hour + minutes * minute + seconds * second + fraction - zoneOffset(fields.zone);
}
