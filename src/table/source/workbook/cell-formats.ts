/** A workbook holds dates, clock times and durations as numbers of days; only a cell's format tells them apart. */
import { formatIso } from "../../time/format.ts";

const DAY = 86_400_000;
export const DURATION_UNITS = { hours: 3_600_000, minutes: 60_000, seconds: 1000 };

export type CellFormat = "number" | "date" | "clock" | keyof typeof DURATION_UNITS;

/** The formats that go by number alone, East Asian and Thai ones included. */
export function builtInFormat(id: number): CellFormat {
  const within = (from: number, to: number): boolean => id >= from && id <= to;
  if (id === 46 || id === 79) return "hours";
  if (within(18, 21) || [32, 33, 45, 47, 75, 76, 78, 80].includes(id)) return "clock";
  return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? "date" : "number";
}

export function formatOf(code: string): CellFormat {
  const [section] = code
    .toLowerCase()
    .replace(/"[^"]*"|[\\_*]./g, "")
    .split(";");
  const elapsed = /\[(h+|m+|s+)\]/.exec(section)?.[1][0];
  if (elapsed) return elapsed === "h" ? "hours" : elapsed === "m" ? "minutes" : "seconds";
  const letters = section.replace(/\[[^\]]*\]|am\/pm|(?<=s)[.,]0+/g, "");
  if (/[0#?@]|general|standard/.test(letters)) return "number";
  if (/[dy]|mmm/.test(letters)) return "date";
  if (/[hs]/.test(letters)) return "clock";
  return letters.includes("m") ? "date" : "number";
}

export function numberText(value: number, format: CellFormat, from1904: boolean): string {
  // Fractions of a day land a little off the second.
  const span = Math.round((value * DAY) / 10) * 10;
  if (format !== "number" && format !== "date" && format !== "clock") {
    return String(Number((span / DURATION_UNITS[format]).toPrecision(12)));
  }
  if (format === "number" || Math.abs(value) > 2_958_465) return String(Number(value.toPrecision(15)));
  // A clock that has run past midnight is still a clock, but a whole stamp may be shown as one too.
  if (span >= 0 && span < (format === "clock" ? 366 * DAY : from1904 ? 0 : DAY)) return formatIso(span, true).slice(11);
  // Excel counts a 29 February 1900, which never was.
  const stamp = span + (from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, value > 0 && value < 60 ? 31 : 30));
  return formatIso(stamp, stamp % DAY !== 0);
}

/** A cell that holds its time as ISO text. It never passes through `Date`, which would apply the machine's zone. */
export function isoText(text: string, format: CellFormat): string {
  const plain = text.replace(/^T|\.0+$/g, "");
  if (format === "clock") return plain.replace(/^(1899-12-3[01]|1904-01-01)T/, "");
  return plain.replace(/T00:00:00$/, "");
}
