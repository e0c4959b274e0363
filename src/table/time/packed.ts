/** Dates packed into one number in other ways than 20240301. */
import { dateStamp, day } from "./calendar.ts";
import { firstWeekOf } from "./patterns.ts";

export const packings = ["yymmdd", "ddmmyyyy", "mmddyyyy", "yyyyddd", "yyyyww", "yymmddhh"] as const;
export type Packing = (typeof packings)[number];

export function isPacking(format: string): format is Packing {
  return (packings as readonly string[]).includes(format);
}

export const packedFields = {
  yyyy: "year",
  yy: "short-year",
  mm: "month",
  ddd: "day-of-year",
  dd: "day",
  ww: "week",
  hh: "hour",
} as const;

export function fieldsOf(packing: Packing): (keyof typeof packedFields)[] {
  return packing.match(/(.)\1+/g) as (keyof typeof packedFields)[];
}

/** NaN for a number that is no date. A leading zero may have been lost. */
export function unpacked(value: number, packing: Packing): number {
  const digits = String(value).padStart(packing.length, "0");
  if (digits.length > packing.length || !/^0{0,3}[1-9]\d*$/.test(digits)) return Number.NaN;
  const field = (letter: string): number | undefined =>
    packing.includes(letter)
      ? Number(digits.slice(packing.indexOf(letter), packing.lastIndexOf(letter) + 1))
      : undefined;
  const [written = 0, month, date = 1, week, hour = 0] = [..."ymdwh"].map(field);
  const year = packing.includes("yyyy") ? written : written + (written < 69 ? 2000 : 1900);
  if (year < 1800 || year > 2199 || hour > 23) return Number.NaN;
  if (week !== undefined) return week >= 1 && week <= 53 ? firstWeekOf(year) + (week - 1) * 7 * day : Number.NaN;
  if (month !== undefined) return dateStamp(year, month, date) + (hour * day) / 24;
  return date >= 1 && date <= 366 ? dateStamp(year, 1, 1) + (date - 1) * day : Number.NaN;
}
