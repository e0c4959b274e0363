/** Finds a time from the values: numbers, or runs of columns, that are all valid times and step evenly. */
import { isNamed, isNameless, type NamedPart } from "../structure/names.ts";
import type { Column, TableTime } from "../table.ts";
import { dateStamp, day, hour, minute, second } from "./calendar.ts";
import { compactStamp, numbersOf, stampsIn, timeOfNumbers, usualPause, within } from "./numbers.ts";
import { isPacking, type Packing, packings } from "./packed.ts";
import type { TimePart } from "./parts.ts";
import { firstWeekOf } from "./patterns.ts";

/** Assemblies are tried on this many rows. */
const sampleRows = 3000;

type Format = TimePart["format"];

interface Piece {
  column: Column;
  format: Format;
  named: boolean;
  /** For a column of written dates or clock times. */
  read?: TimePart;
}

interface Field {
  name: NamedPart;
  low: number;
  high: number;
}

const fields: Partial<Record<Format, Field>> = {
  month: { name: "monthPart", low: 1, high: 12 },
  quarter: { name: "quarterPart", low: 1, high: 4 },
  week: { name: "weekPart", low: 1, high: 53 },
  day: { name: "dayPart", low: 1, high: 31 },
  "day-of-year": { name: "dayOfYearPart", low: 1, high: 366 },
  hour: { name: "hourPart", low: 0, high: 24 },
  "decimal-hour": { name: "hourPart", low: 0, high: 24 },
  "bare-clock": { name: "hourPart", low: 0, high: 2400 },
  minute: { name: "minutePart", low: 0, high: 59 },
  second: { name: "secondPart", low: 0, high: 60 },
};
const clocks: Format[] = ["hour", "decimal-hour", "bare-clock"];
const following: Partial<Record<Format, Format[]>> = {
  year: ["month", "day-of-year", "quarter", "week"],
  "short-year": ["month"],
  month: ["day"],
  day: clocks,
  "day-of-year": clocks,
  date: clocks,
  compact: clocks,
  yymmdd: clocks,
  ddmmyyyy: clocks,
  yyyyddd: clocks,
  hour: ["minute"],
  minute: ["second"],
};

function clockOf(format: Format, value: number): number {
  if (format === "bare-clock")
    return value % 100 < 60 ? Math.floor(value / 100) * hour + (value % 100) * minute : Number.NaN;
  // 0.17 stands for ten minutes.
  if (format === "decimal-hour") return Math.round(value * 60) * minute;
  return value * (format === "hour" ? hour : format === "minute" ? minute : second);
}

function advanced(stamp: number, format: Format, value: number): number {
  if (format === "day-of-year") return stamp + (value - 1) * day;
  if (format !== "month" && format !== "quarter" && format !== "week" && format !== "day")
    return stamp + clockOf(format, value);
  // Every month has 28 days, which spares most rows the calendar.
  if (format === "day" && value >= 1 && value <= 28) return stamp + (value - 1) * day;
  const date = new Date(stamp);
  const year = date.getUTCFullYear();
  if (format === "week") return firstWeekOf(year) + (value - 1) * 7 * day;
  if (format === "day") return dateStamp(year, date.getUTCMonth() + 1, value);
  return dateStamp(year, format === "month" ? value : 3 * value - 2, 1);
}

/** The stamps of the first rows, with one more piece. */
function withPiece(stamps: Float64Array | null, { column, format, read }: Piece, rows: number): Float64Array {
  const written = read?.stamps?.subarray(0, rows);
  if (written) return stamps ? stamps.map((stamp, row) => stamp + written[row]) : written;
  const values = numbersOf(column, rows);
  if (format === "short-year") return values.map((year) => dateStamp(year + (year < 69 ? 2000 : 1900), 1, 1));
  if (!stamps) return stampsIn(values, format as "year");
  let last = Number.NaN;
  return stamps.map((stamp, row) => {
    if (stamp !== stamps[row - 1] || values[row] !== values[row - 1]) last = advanced(stamp, format, values[row]);
    return last;
  });
}

function suits(format: Format, values: Float64Array): boolean {
  const { low, high } = fields[format] as Field;
  if (!within(values, low, high) || values.every(Number.isInteger) === (format === "decimal-hour")) return false;
  return format !== "bare-clock" || values.some((value) => value >= 100);
}

/** Without a name, a part must go round its whole cycle: shops numbered 1 to 10 beside a date are not hours. */
function goesRound(format: Format, values: Float64Array, { name }: Column): boolean {
  if (format === "quarter" || format === "week" || isNamed("numbering", name) || isNamed("series", name)) return false;
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const nameless = isNameless(name);
  if (format === "month" || format === "day") return true;
  if (format === "day-of-year") return nameless || high >= 365;
  if (format === "minute" || format === "second") return low < 30 && high >= 30;
  return format === "bare-clock" ? high >= 1800 : high >= 18 && (low < 1 || (nameless && low <= 6));
}

interface Assembly {
  pieces: Piece[];
  /** Of the sample. */
  stamps: Float64Array;
}

/** The assembly, and every longer one that the other columns allow. `forced` takes the columns as the parts, in order. */
function* extended(assembly: Assembly, columns: Column[], dates: TimePart[], forced: boolean): Generator<Assembly> {
  yield assembly;
  const { pieces, stamps } = assembly;
  const last = pieces[pieces.length - 1];
  const next = following[last.format] ?? [];
  if (
    next === clocks &&
    (stamps.some((stamp) => stamp % day) || (last.format === "compact" && last.column.values[0] < 1e7))
  )
    return;
  const free = columns.filter((column) => column.missing === 0 && !pieces.some((piece) => piece.column === column));
  const used = pieces.map(({ column }) => columns.indexOf(column));
  const beside = [columns[Math.max(...used) + 1], ...(next === clocks ? [] : [columns[Math.min(...used) - 1]])];
  // The day of the year may stand between the year and the month.
  if (last.format === "year" && isNameless(last.column.name)) beside.push(columns[used[0] + 2]);
  const found: Piece[] = next.flatMap((format): Piece[] => {
    const valuesOf = (column: Column): Float64Array => numbersOf(column, sampleRows);
    const fits = (column: Column): boolean => column.kind !== "time" && suits(format, valuesOf(column));
    const named = free.find((column) => isNamed((fields[format] as Field).name, column.name) && fits(column));
    if (named) return [{ column: named, format, named: true }];
    return free
      .filter(
        (column) => beside.includes(column) && fits(column) && (forced || goesRound(format, valuesOf(column), column)),
      )
      .map((column) => ({ column, format, named: false }));
  });
  const read = next === clocks ? dates.find(({ format }) => format === "clock") : undefined;
  const clock = columns.find(({ index }) => index === read?.column);
  for (const piece of clock ? [{ column: clock, format: "clock" as const, named: true, read }] : found) {
    const longer = withPiece(stamps, piece, sampleRows);
    if (!longer.some(Number.isNaN))
      yield* extended({ pieces: [...pieces, piece], stamps: longer }, columns, dates, forced);
  }
}

/** What a column could start a time as. */
function firstPiece(column: Column, dates: TimePart[]): Piece | null {
  const read = dates.find((part) => part.column === column.index);
  if (read) return read.format === "date" ? { column, format: "date", named: true, read } : null;
  if (column.kind === "number" || column.kind === "empty" || column.missing > column.values.length / 10) return null;
  const values = numbersOf(column, 50).filter((value) => !Number.isNaN(value));
  if (values.length === 0) return null;
  const named = isNamed("yearPart", column.name);
  if (within(values, 1700, 2200)) return { column, format: "year", named };
  if (named && within(values, 0, 99)) return { column, format: "short-year", named };
  if (values.every((value) => !Number.isNaN(compactStamp(value)))) return { column, format: "compact", named: false };
  if (within(values, 6e8, 2.3e9)) return { column, format: "unix", named: false };
  return within(values, 6e11, 2.3e12) ? { column, format: "unix-ms", named: false } : null;
}

/** The other ways in which a column's numbers are all dates. */
function packedPieces(column: Column): Piece[] {
  const [first] = numbersOf(column, 1);
  if (column.kind === "number" || column.kind === "time" || column.missing > 0 || !(first >= 100 && first < 1e8))
    return [];
  const fits = (format: Packing, rows: number): boolean =>
    !stampsIn(numbersOf(column, rows), format).some(Number.isNaN);
  return packings
    .filter((format) => fits(format, 8) && fits(format, sampleRows))
    .map((format) => ({ column, format, named: false }));
}

function runsOneWay(stamps: Float64Array): boolean {
  const [up, down] = [1, -1].map((sign) => stamps.filter((stamp, row) => sign * (stamp - stamps[row - 1]) > 0).length);
  return Math.max(up, down) >= 0.85 * (up + down);
}

/** With no name to say so, whole numbers that count on are years only if they end in living memory. */
function endsLately(years: Float64Array): boolean {
  const last = Math.max(...years);
  return last >= 1950 && last <= 2030;
}

function convinces({ pieces, stamps }: Assembly): boolean {
  const [{ column, format }, ...rest] = pieces;
  const { pause, share, count } = usualPause(stamps);
  const numbering = isNamed("numbering", column.name);
  if (rest.length > 0) {
    if (format === "short-year" && rest.length < 2) return false;
    if (rest.every(({ named }) => named) && (pieces[0].named || format === "compact"))
      return count > 0 && runsOneWay(stamps);
    // Twelve regions in each year look like its months, until days follow.
    const vouched = rest.length > 1 || rest[0].format !== "month" || rest[0].named || isNameless(rest[0].column.name);
    return vouched && count >= 5 && share >= 0.8;
  }
  if (format === "year")
    return (
      !numbering &&
      column.index < 6 &&
      count >= (pieces[0].named ? 2 : 7) &&
      share >= 0.8 &&
      pause < 400 * day &&
      (pieces[0].named || endsLately(numbersOf(column, sampleRows)))
    );
  if (format === "unix" || format === "unix-ms")
    return !numbering && count >= 3 && share >= 0.8 && pause % minute === 0;
  if (format !== "compact" && !isPacking(format)) return false;
  const ordered = usualPause(stamps.toSorted());
  // Ids count on where dates turn to the next month, so only such a turn tells them apart.
  const values = numbersOf(column, sampleRows);
  const turns = Math.max(...values) - Math.min(...values) > 2 * ordered.count;
  if (isPacking(format)) {
    const jumps =
      values.some((value, row) => Math.abs(value - values[row - 1]) > 40) &&
      new Set(values.map((value, row) => value - values[row - 1])).size > 2;
    return count >= 12 && share >= 0.8 && (jumps || isNamed("date", column.name)) && !numbering;
  }
  return (
    ordered.count >= 2 && (numbering ? turns && ordered.share >= 0.8 && ordered.count >= 12 : ordered.share >= 0.6)
  );
}

function timeOf({ pieces }: Assembly): TableTime | null {
  const [{ column, format, read }] = pieces;
  if (pieces.length === 1) return read || format === "short-year" ? null : timeOfNumbers(column, format as "year");
  const rows = column.values.length;
  if (
    pieces.some((piece) => fields[piece.format] && !within(numbersOf(piece.column), 0, fields[piece.format]?.high ?? 0))
  )
    return null;
  const stamps = pieces.reduce<Float64Array | null>((sum, piece) => withPiece(sum, piece, rows), null) as Float64Array;
  if (stamps.reduce((count, stamp) => count + +Number.isNaN(stamp), 0) > column.missing) return null;
  const parts = pieces.map((piece): TimePart => {
    const own = { column: piece.column.index, format: piece.format };
    if (piece.format === "year" && pieces[1].format === "week") return { ...own, format: "week-year" };
    if (piece.format === "decimal-hour") return { ...own, decimals: piece.column.style?.decimals };
    return (
      piece.read ??
      (piece.format === "compact" || isPacking(piece.format) ? { ...own, stamps: withPiece(null, piece, rows) } : own)
    );
  });
  return { parts, stamps, calendar: true, zoned: parts.some(({ zoned }) => zoned) };
}

export function distinctStamps(stamps: Float64Array): number {
  return new Set(stamps.subarray(0, sampleRows)).size;
}

/** The finest time that the values vouch for; when `forced`, one that uses every column. */
export function assembledTime(columns: Column[], dates: TimePart[], forced: boolean): TableTime | null {
  const usual = columns.flatMap((column) => firstPiece(column, dates) ?? []).slice(0, 8);
  const starts = [...usual, ...columns.slice(0, 12).flatMap(packedPieces)];
  const ranked = starts
    .flatMap((piece) => [
      ...extended({ pieces: [piece], stamps: withPiece(null, piece, sampleRows) }, columns, dates, forced),
    ])
    .filter((assembly) => (forced ? assembly.pieces.length === columns.length : convinces(assembly)))
    .map((assembly) => ({
      assembly,
      distinct: distinctStamps(assembly.stamps),
      named: assembly.pieces.reduce((sum, { named }, at) => sum + (at === 0 ? 0 : named ? 1 : -1), 0),
    }))
    .sort((a, b) => b.distinct - a.distinct || b.named - a.named);
  for (const { assembly } of ranked.slice(0, 3)) {
    const time = timeOf(assembly);
    if (time) return time;
  }
  return null;
}
