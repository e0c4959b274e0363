import { z } from "zod";

export const columnKinds = ["number", "integer", "category", "text"] as const;

/** Goes up when a release guesses differently. A project is read by the edition that saved it, so its models still fit. */
export const EDITION = 2;

/** Every guess the reader makes can be overridden here. An absent key means "guess". Columns go by name. */
export const readOptionsSchema = z
  .strictObject({
    /** A workbook's sheet, by name or by position from 1. */
    sheet: z.union([z.string(), z.int().min(1)]),
    /** A WHATWG label such as "utf-8" or "windows-1250". */
    encoding: z.string(),
    /** One character. A space stands for space-aligned text. */
    separator: z.string().regex(/^[^"\r\n]$/, "must be one character, and not a quote or a line end"),
    /** The line that holds the column names, from 1; null when there is none. */
    headerLine: z.int().min(1).nullable(),
    /** Whether the row under the header holds units. */
    unitsRow: z.boolean(),
    /** How many rows at the end, blank ones aside, are not data. */
    footerRows: z.int().min(0),
    decimal: z.enum([".", ","]),
    dateOrder: z.enum(["dmy", "mdy", "ymd"]),
    /** The columns that together give the time; empty for none. */
    timeColumns: z.array(z.string()),
    /** How a time column of plain numbers counts. */
    timeFormat: z.enum(["counter", "year", "compact", "excel", "unix", "unix-ms"]),
    /** The columns that together name a series; empty for a single series. */
    idColumns: z.array(z.string()),
    labelColumn: z.string().nullable(),
    /** The two columns of a long layout; null for a wide one. */
    long: z.strictObject({ variable: z.string(), value: z.string() }).nullable(),
    /** The first and last of the columns that each row's series runs across; null when time runs down the rows. */
    timeAcross: z.strictObject({ first: z.string(), last: z.string() }).nullable(),
    /** New names for columns. The other options go by the new ones. */
    rename: z.record(z.string(), z.string().trim().min(1)),
    kinds: z.record(z.string(), z.enum(columnKinds)),
    /** Further markers and codes to read as gaps. */
    missing: z.array(z.string()),
    /** Markers and codes to read as values after all. */
    notMissing: z.array(z.string()),
    /** As `missing` and `notMissing`, for single columns. */
    missingIn: z.record(z.string(), z.array(z.string())),
    notMissingIn: z.record(z.string(), z.array(z.string())),
    /** Whether categories that differ only in case, spaces or full stops are modelled as one. */
    mergeSpellings: z.boolean(),
    /** Whether rows absent from the time axis are added as gaps. */
    addAbsentRows: z.boolean(),
    dataKind: z.enum(["series", "table"]),
    /** Model these columns only. */
    columns: z.array(z.string()),
    /** Do not model these columns. */
    ignore: z.array(z.string()),
    /** Columns and series whose gaps are filled although they would be left empty. */
    fill: z.array(z.string()),
    /** Replace wild and stuck values as if they were gaps: in every column, or in these. */
    refillSuspects: z.union([z.boolean(), z.array(z.string())]),
    /** Guess as an earlier release did: 1 is Lacuna 0.1. */
    edition: z.int().min(1).max(EDITION),
  })
  .partial();

export type ReadOptions = z.infer<typeof readOptionsSchema>;
export type DateOrder = NonNullable<ReadOptions["dateOrder"]>;
export type DecimalMark = NonNullable<ReadOptions["decimal"]>;

/** Whether to make only the guesses that Lacuna 0.1 made. */
export function isFirstEdition({ edition }: ReadOptions): boolean {
  return edition === 1;
}
