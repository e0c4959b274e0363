/** The flags that override the reader's guesses, shared by every command that takes a table. */
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { type Command, Option } from "commander";
import { LacunaError, messageOf } from "../errors.ts";
import { checkBytes } from "../table/limits.ts";
import { columnKinds, EDITION, type ReadOptions, readOptionsSchema } from "../table/options.ts";
import type { Question } from "../table/read.ts";

export interface ReadFlags
  extends Pick<
    ReadOptions,
    | "sheet"
    | "encoding"
    | "separator"
    | "dateOrder"
    | "timeFormat"
    | "addAbsentRows"
    | "missing"
    | "notMissing"
    | "mergeSpellings"
  > {
  header?: string;
  unitsRow?: boolean;
  footerRows?: string;
  decimal?: "point" | "comma";
  time?: string[];
  id?: string[];
  label?: string;
  long?: string;
  timeAcross?: string;
  rename?: string[];
  missingIn?: string[];
  notMissingIn?: string[];
  kind?: string[];
  as?: ReadOptions["dataKind"];
  columns?: string[];
  ignore?: string[];
  fill?: string[];
  refillSuspects?: boolean;
  edition?: string;
  quiet?: boolean;
}

const separators: Record<string, string> = { comma: ",", semicolon: ";", tab: "\t", "\\t": "\t", bar: "|", space: " " };

export function addReadFlags(command: Command): Command {
  const repeatable = (flags: string, help: string): Option =>
    new Option(flags, help).argParser((value: string, earlier: string[] = []) => [...earlier, value]);
  const { dateOrder, timeFormat, dataKind } = readOptionsSchema.shape;
  const options = [
    new Option("--sheet <name>", "the workbook's sheet, by name or number"),
    new Option("--encoding <name>", "such as utf-8, utf-16le or windows-1250"),
    new Option("--separator <character>", "or comma, semicolon, tab, bar, space"),
    new Option("--header <line>", "the line of the column names, or none"),
    new Option("--units-row", "the row under the header holds units"),
    new Option("--no-units-row", "the row under the header is data"),
    new Option("--footer-rows <count>", "rows at the end that are not data"),
    new Option("--decimal <mark>", "the decimal mark").choices(["point", "comma"]),
    new Option("--date-order <order>", "how to read 01/02/03").choices(dateOrder.unwrap().options),
    repeatable("--time <columns>", "the columns that give the time, or none"),
    new Option("--time-format <format>", "how a time of plain numbers counts").choices(timeFormat.unwrap().options),
    repeatable("--id <columns>", "the columns that name a series, or none"),
    new Option("--label <column>", "the column of each series' class, or none"),
    new Option("--long <variable,value>", "the two columns of a long layout, or none"),
    new Option("--time-across <first,last>", "each row is a series that runs across these columns, or none"),
    repeatable("--rename <old=new>", "give a column another name, which the other flags then use (repeatable)"),
    repeatable("--kind <column=kind>", `${columnKinds.join(", ")} (repeatable)`),
    repeatable("--missing <text>", "also read this text or code as a gap (repeatable)"),
    repeatable("--not-missing <text>", "keep this marker or code as a value (repeatable)"),
    repeatable("--missing-in <column=text>", "as --missing, in one column (repeatable)"),
    repeatable("--not-missing-in <column=text>", "as --not-missing, in one column (repeatable)"),
    new Option("--merge-spellings", "model as one the categories that differ only in case, spaces or full stops"),
    new Option("--add-absent-rows", "add the rows that the time axis lacks, as gaps"),
    new Option("--as <kind>", "treat the rows as a series or as a table").choices(dataKind.unwrap().options),
    repeatable("--columns <columns>", "model these columns only"),
    repeatable("--ignore <columns>", "do not model these columns"),
    repeatable("--fill <columns>", "fill these columns or series (or COLUMN:ROW) even if they would stay empty"),
    new Option("--refill-suspects", "replace wild and stuck values as if they were gaps"),
    new Option("--edition <number>", "guess as an earlier release did: 1 is Lacuna 0.1"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Reading the file (each is guessed unless given):"));
  return command;
}

/** Names separated by commas; one that holds a comma goes in double quotes. */
export function namesOf(lists: string[]): string[] {
  if (lists.join() === "none") return [];
  return lists.flatMap((list) =>
    (list.match(/\s*"[^"]*"|[^,]+/g) ?? []).map((name) => name.trim().replace(/^"(.*)"$/, "$1")),
  );
}

function wholeNumber(flag: string, text: string, least: number): number {
  if (/^\d+$/.test(text) && +text >= least) return +text;
  throw new LacunaError(`${flag} takes a whole number from ${least}, not "${text}".`);
}

function longOf(text: string): ReadOptions["long"] {
  const names = namesOf([text]);
  if (text === "none") return null;
  if (names.length !== 2)
    throw new LacunaError(`--long takes two columns, as in --long variable,value, not "${text}".`);
  return { variable: names[0], value: names[1] };
}

function acrossOf(text: string): ReadOptions["timeAcross"] {
  const names = namesOf([text]);
  if (text === "none") return null;
  if (names.length === 2) return { first: names[0], last: names[1] };
  throw new LacunaError(
    `--time-across takes the first and the last column, as in --time-across 1990,2020, not "${text}".`,
  );
}

function pairsOf(flag: string, form: string, texts: string[]): [string, string][] {
  return texts.map((text) => {
    const [, left, right] = /^(.+)=(.+)$/s.exec(text) ?? [];
    if (!left) throw new LacunaError(`${flag} takes ${form}, not "${text}".`);
    return [left, right];
  });
}

function textsByColumn(flag: string, texts: string[]): Record<string, string[]> {
  const pairs = pairsOf(flag, "COLUMN=TEXT", texts);
  return Object.fromEntries(
    pairs.map(([name]) => [name, pairs.filter(([other]) => other === name).map(([, text]) => text)]),
  );
}

function kindOf(text: string): [string, (typeof columnKinds)[number]] {
  const kind = columnKinds.find((candidate) => text.endsWith(`=${candidate}`));
  if (!kind) throw new LacunaError(`--kind takes COLUMN=KIND with one of ${columnKinds.join(", ")}, not "${text}".`);
  return [text.slice(0, text.lastIndexOf("=")), kind];
}

export function readOptionsOf(flags: ReadFlags): ReadOptions {
  const { sheet, encoding, unitsRow, dateOrder, timeFormat, missing, notMissing, addAbsentRows } = flags;
  const given = <Flag, Value>(flag: Flag | undefined, read: (flag: Flag) => Value): Value | undefined =>
    flag === undefined ? undefined : read(flag);
  const options: ReadOptions = {
    ...{ sheet, encoding, unitsRow, dateOrder, timeFormat, missing, notMissing, addAbsentRows },
    separator: given(flags.separator, (text) => separators[text] ?? text),
    headerLine: given(flags.header, (text) => (text === "none" ? null : wholeNumber("--header", text, 1))),
    footerRows: given(flags.footerRows, (text) => wholeNumber("--footer-rows", text, 0)),
    decimal: given(flags.decimal, (mark) => (mark === "comma" ? "," : ".")),
    timeColumns: given(flags.time, namesOf),
    idColumns: given(flags.id, namesOf),
    labelColumn: given(flags.label, (name) => (name === "none" ? null : name)),
    long: given(flags.long, longOf),
    timeAcross: given(flags.timeAcross, acrossOf),
    rename: given(flags.rename, (texts) => Object.fromEntries(pairsOf("--rename", "OLD=NEW", texts))),
    missingIn: given(flags.missingIn, (texts) => textsByColumn("--missing-in", texts)),
    notMissingIn: given(flags.notMissingIn, (texts) => textsByColumn("--not-missing-in", texts)),
    mergeSpellings: flags.mergeSpellings,
    kinds: given(flags.kind, (texts) => Object.fromEntries(texts.map(kindOf))),
    dataKind: flags.as,
    columns: given(flags.columns, namesOf),
    ignore: given(flags.ignore, namesOf),
    // As released, a name may also hold a comma without quotes.
    fill: given(flags.fill, (lists) => [...new Set([...lists, ...namesOf(lists)])]),
    refillSuspects: flags.refillSuspects,
    edition: given(flags.edition, (text) => wholeNumber("--edition", text, 1)),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function flagsFor(options: ReadOptions): string {
  const { encoding, decimal, dateOrder, missing = [], kinds = {} } = options;
  const word = (text: string): string => (/^[\w.=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const byColumn = (flag: string, texts: Record<string, string[]> = {}): string[] =>
    Object.entries(texts).flatMap(([name, own]) => own.map((text) => `${flag} ${word(`${name}=${text}`)}`));
  return [
    encoding && `--encoding ${encoding}`,
    decimal && `--decimal ${decimal === "," ? "comma" : "point"}`,
    dateOrder && `--date-order ${dateOrder}`,
    ...missing.map((text) => `--missing ${word(text)}`),
    ...byColumn("--missing-in", options.missingIn),
    ...byColumn("--not-missing-in", options.notMissingIn),
    ...Object.entries(kinds).map(([name, kind]) => `--kind ${word(`${name}=${kind}`)}`),
  ]
    .filter(Boolean)
    .join(" ");
}

/** A note with its advice put as a flag. */
export function noteText(note: string): string {
  return note
    .replace("; add absent rows", "; use --add-absent-rows")
    .replace('; mark it "not missing"', "; use --not-missing")
    .replace("; merge spellings", "; use --merge-spellings")
    .replace(", turn that off", ", use --time-across none")
    .replace(", go back to the guesses", `, use --edition ${EDITION}`)
    .replace(", ask for it to be filled", ", use --fill COLUMN")
    .replace(/, ask for (".*") to be filled/, ", use --fill $1")
    .replace(", read them as a series", ", use --as series");
}

/** A question with the flags that answer it. */
export function questionText({ text, choices }: Question): string {
  return `${text} Add ${choices.map(({ label, options }) => `${flagsFor(options)} for ${label}`).join(", or ")}.`;
}

/** A file's bytes; "-" is standard input. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    const found = path === "-" ? null : await stat(path);
    if (found?.isDirectory()) throw new LacunaError(`${path} is a folder; name a file inside it.`);
    checkBytes(found?.size ?? 0, path);
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of found ? createReadStream(path, { highWaterMark: 2 ** 22 }) : process.stdin) {
      size += chunk.length;
      checkBytes(size, found ? path : "The input");
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } catch (cause) {
    if (cause instanceof LacunaError) throw cause;
    const { code } = cause as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR")
      throw new LacunaError(`There is no file ${path}; check its name.`, { cause });
    throw new LacunaError(`Cannot read ${path}: ${code === "EACCES" ? "permission denied" : messageOf(cause)}.`, {
      cause,
    });
  }
}
