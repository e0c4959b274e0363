/** Finds which columns say when, whose and what each row is. */
import { LacunaError } from "../../errors.ts";
import { isFirstEdition } from "../options.ts";
import type { Column, Reading, Structure, TableTime } from "../table.ts";
import { timeCandidates, timeFrom } from "../time/candidates.ts";
import type { TimePart } from "../time/parts.ts";
import { listed, quoted } from "../wording.ts";
import { keysOf } from "./keys.ts";
import { isNamed } from "./names.ts";
import { isSurvey } from "./survey.ts";

/** Guesses about keys are made on this many rows, so that trying several stays cheap. */
const sampleRows = 50_000;

export function columnNamed<Named extends { name: string }>(columns: Named[], name: string, exactly = false): Named {
  const column =
    columns.find((candidate) => candidate.name === name) ??
    columns.find((candidate) => !exactly && candidate.name.toLowerCase() === name.trim().toLowerCase());
  if (column) return column;
  throw new LacunaError(
    `There is no column ${quoted(name)}; the columns are ${listed(
      columns.map((each) => each.name),
      12,
    )}.`,
  );
}

/** The share of rows that these columns tell apart. */
function distinctShare(columns: Float64Array[]): number {
  const rows = Math.min(columns[0].length, sampleRows);
  return (
    keysOf(
      columns.map((values) => values.subarray(0, rows)),
      rows,
    ).count / rows
  );
}

function valuesOf(columns: Column[]): Float64Array[] {
  return columns.map(({ values }) => values);
}

function namesSeries({ name }: Column): boolean {
  return isNamed("id", name) || isNamed("series", name);
}

function findLong(free: Column[]): Structure["long"] {
  const numeric = free.filter((column) => column.style && !namesSeries(column) && !isNamed("label", column.name));
  const value = numeric.length === 1 ? numeric[0] : numeric.find(({ name }) => isNamed("value", name));
  const words = free.filter(({ levels, missing }) => levels && levels.length > 1 && missing === 0);
  const named = words.find(({ name }) => isNamed("variable", name));
  const besideId =
    free.length === 3 && free.some(({ name }) => isNamed("id", name)) && value && isNamed("value", value.name);
  const variable =
    named ?? (besideId ? words.find((column) => !namesSeries(column) && !isNamed("label", column.name)) : undefined);
  return value && variable && distinctShare([variable.values]) <= 0.75 ? { variable, value } : null;
}

/** The fewest columns that, with the time, tell the rows apart. */
function findIds(free: Column[], time: TableTime, within: Float64Array[]): Column[] {
  const base = [time.stamps, ...within];
  const alone = distinctShare(base);
  const leading = Math.max(...time.parts.map(({ column }) => column)) + 1;
  const possible = free
    .filter((column) => column.missing === 0 && column.kind !== "number" && column.kind !== "time")
    .filter(
      (column) => column.levels || namesSeries(column) || (column.index <= leading && free.length > 1 && alone <= 0.5),
    )
    .sort((a, b) => +namesSeries(b) - +namesSeries(a))
    .slice(0, 6)
    .filter(({ values }) => distinctShare([values]) <= 0.6 && values.some((value) => value !== values[0]));
  const named = possible.find(({ name }) => isNamed("id", name));
  const choices = [
    ...possible.map((column) => [column]),
    ...possible.flatMap((a, at) => possible.slice(at + 1).map((b) => [a, b])),
  ];
  if (alone > 0.9) return named ? [named] : [];
  const tellsApart = (ids: Column[]): boolean => {
    const size = 1 / distinctShare(valuesOf(ids));
    const needed = ids.every(namesSeries) ? 0.9 : 0.99;
    return size >= (ids.every(namesSeries) ? 1.5 : 2) && distinctShare([...base, ...valuesOf(ids)]) >= needed;
  };
  return choices.find(tellsApart) ?? (named ? [named] : []);
}

/** Whether each series' times mostly run one way, as a counter's do and a measured duration's do not. */
function runsOneWay(stamps: Float64Array, ids: Column[]): boolean {
  const rows = Math.min(stamps.length, sampleRows);
  const { keys, count } = keysOf(
    valuesOf(ids).map((values) => values.subarray(0, rows)),
    rows,
  );
  const last = new Float64Array(count).fill(Number.NaN);
  let [up, down] = [0, 0];
  keys.forEach((key, row) => {
    up += +(stamps[row] > last[key]);
    down += +(stamps[row] < last[key]);
    last[key] = stamps[row];
  });
  return Math.max(up, down) >= 0.9 * (up + down);
}

/** Whether whole numbers leave few holes, as a shuffled counter does. */
function isDense(stamps: Float64Array): boolean {
  const ascending = stamps.toSorted();
  return stamps.every(Number.isInteger) && ascending[ascending.length - 1] - ascending[0] < 1.5 * stamps.length;
}

function isConstantWithin(column: Column, ids: Column[]): boolean {
  return distinctShare([...valuesOf(ids), column.values]) === distinctShare(valuesOf(ids));
}

export function findStructure(columns: Column[], dates: TimePart[], { options, notes }: Reading): Structure {
  const named = (name: string): Column => columnNamed(columns, name);
  const askedIds = options.idColumns?.map(named);
  const askedLong = options.long && { variable: named(options.long.variable), value: named(options.long.value) };
  const askedLabel = typeof options.labelColumn === "string" ? named(options.labelColumn) : null;
  const taken = [...(askedIds ?? []), askedLabel, askedLong?.variable, askedLong?.value];
  const modelled = options.columns ?? [];
  const open = columns.filter(
    (column) => !taken.includes(column) && (column.kind === "time" || !modelled.includes(column.name)),
  );

  const around = (time: TableTime): Structure => {
    const free = open.filter(
      ({ index, kind }) => kind !== "empty" && !time.parts.some(({ column }) => column === index),
    );
    const long = askedLong === undefined ? findLong(free) : askedLong;
    const rest = free.filter((column) => column !== long?.variable && column !== long?.value);
    const ids = askedIds ?? findIds(rest, time, long ? [long.variable.values] : []);
    const isLabel = (column: Column): boolean =>
      isNamed("label", column.name) && column.missing === 0 && !ids.includes(column) && isConstantWithin(column, ids);
    const guessed = options.labelColumn === undefined && ids.length > 0 ? rest.find(isLabel) : undefined;
    return { time, ids, long, label: askedLabel ?? guessed ?? null };
  };

  if (options.timeColumns?.length) return around(timeFrom(options.timeColumns.map(named), dates, options));
  const guess = options.timeColumns === undefined && options.dataKind !== "table" && columns[0].values.length > 0;
  for (const time of guess ? timeCandidates(open, dates, options) : []) {
    const structure = around(time);
    const { ids, long } = structure;
    const share = distinctShare([time.stamps, ...valuesOf(ids), ...(long ? [long.variable.values] : [])]);
    const ordered = runsOneWay(time.stamps, ids);
    const timeless = time.stamps.reduce((count, stamp) => count + +Number.isNaN(stamp), 0) / time.stamps.length;
    const [{ format, column }] = time.parts;
    const plain = time.parts.length === 1 && (format === "counter" || format === "year");
    const alone = columns.length === 1 && plain;
    const fits = plain
      ? share > 0.7 &&
        (ordered || (column <= ids.length && isDense(format === "year" ? columns[column].values : time.stamps)))
      : share > 0.6 || (ordered && share >= 0.4);
    if (fits && !isFirstEdition(options) && !options.dataKind && isSurvey(columns, structure)) {
      notes.push(
        `These look like a survey's responses, so ${quoted(columns[column].name)} does not order them; if they follow on from each other, read them as a series.`,
      );
      break;
    }
    if (fits && timeless < 0.5 && !alone) return structure;
    if (!plain)
      notes.push(
        `${quoted(columns[column].name)} repeats or lacks too many times to order the rows, so it is not the time axis.`,
      );
  }
  if (askedLong && options.dataKind !== "table" && !askedIds?.length) {
    throw new LacunaError(
      "A long layout needs a time or an id column to tell which values belong together; choose one.",
    );
  }
  return { time: null, ids: askedIds ?? [], long: askedLong ?? null, label: askedLabel };
}
