/** Time across the columns: each row is a series, and the header gives its times. */
import { LacunaError } from "../../errors.ts";
import type { Group } from "../dataset.ts";
import { minimumRows } from "../limits.ts";
import { isFirstEdition } from "../options.ts";
import type { Across, Arrangement, Column, Reading, Structure } from "../table.ts";
import { stepsBetween } from "../time/continue.ts";
import { formatIso } from "../time/format.ts";
import type { Timeline } from "../time/parts.ts";
import { findStep } from "../time/step.ts";
import { timelineBetween, timelinesIn } from "../time/timeline.ts";
import { counted, listed, quoted } from "../wording.ts";
import { textAt } from "./arrange.ts";
import { columnNamed } from "./find.ts";
import { keysOf } from "./keys.ts";
import { isNamed } from "./names.ts";
import { blankSeries } from "./unfilled.ts";

/** Y2019F beside Y2019 holds its flags. */
const remarks = /\d(?:F|N|[ _.]?(?:flags?|status|notes?))$/i;

/** Whether the names alone speak of time. Q1 to Q12 and x1 to x20 do not, and a lone W or D needs a long run. */
function namesTime({ format, prefix, columns: { length } }: Timeline): boolean {
  if (format !== "counter") return length >= 4;
  return isNamed("period", prefix) ? length >= 6 : /^[wd]$/.test(prefix) && length >= 20;
}

/** The run of columns that the options name, or else the one whose names are times. */
function namedTimeline(names: string[], { options }: Reading): Timeline | null {
  const { timeAcross, dateOrder } = options;
  if (timeAcross) {
    const named = names.map((name, index) => ({ name, index }));
    const [first, last] = [timeAcross.first, timeAcross.last]
      .map((name) => columnNamed(named, name).index)
      .sort((a, b) => a - b);
    return timelineBetween(names, first, last, dateOrder);
  }
  // Any of these says that the file is to be read down its rows.
  const down =
    options.timeColumns ||
    options.long ||
    options.dataKind === "table" ||
    options.columns ||
    timeAcross === null ||
    isFirstEdition(options);
  if (down) return null;
  const [longest, next] = timelinesIn(
    names.map((name) => (remarks.test(name) ? "" : name)),
    dateOrder,
  );
  if (!longest || !namesTime(longest)) return null;
  // Births by year beside deaths by year, or items A1… beside D1…, are several quantities.
  const rival =
    next &&
    next.columns.length >= longest.columns.length / 2 &&
    (next.format === longest.format ? next.format !== "counter" || next.prefix.length === 1 : false);
  return rival ? null : longest;
}

function narrowed(timeline: Timeline, keeps: (column: number) => boolean): Timeline {
  const kept = (_: number, at: number): boolean => keeps(timeline.columns[at]);
  return { ...timeline, columns: timeline.columns.filter(kept), stamps: timeline.stamps.filter(kept) };
}

export function timelineFor(names: string[], reading: Reading): Timeline | null {
  const timeline = namedTimeline(names, reading);
  const used = timeline && narrowed(timeline, (column) => !reading.options.ignore?.includes(names[column]));
  if (!used || used.columns.length >= minimumRows) return used;
  if (!reading.options.timeAcross) return null;
  throw new LacunaError(
    `Time must run across at least ${minimumRows} columns; choose a first and a last that are further apart.`,
  );
}

/** The fewest columns that tell the rows apart, names before codes. */
function namingColumns(others: Column[], rows: number): Column[] {
  const distinct = (columns: Column[]): number =>
    keysOf(
      columns.map(({ values }) => values),
      rows,
    ).count;
  const possible = others
    .filter(
      (column) =>
        column.kind !== "empty" &&
        (column.levels || isNamed("numbering", column.name) || isNamed("series", column.name) || column.index === 0),
    )
    .filter(
      (column) => column.kind !== "number" && !isNamed("label", column.name) && (rows === 1 || distinct([column]) > 1),
    )
    .sort((a, b) => +!a.levels - +!b.levels)
    .slice(0, 8);
  const whole = possible.filter(({ missing }) => missing === 0);
  const pairs = possible.flatMap((a, at) =>
    possible.slice(at + 1).map((b) => (a.missing > b.missing ? [b, a] : [a, b])),
  );
  const choices = [...whole.map((column) => [column]), ...pairs];
  const telling = choices.find((ids) => distinct(ids) === rows);
  if (telling) return telling;
  const ids: Column[] = [];
  for (const column of possible) if (distinct([...ids, column]) > distinct(ids)) ids.push(column);
  return ids;
}

/** Whether the values bear out a timeline that was only guessed from the names. */
function isBorneOut(timeline: Timeline, columns: Column[], down: Structure): boolean {
  const own = new Set(timeline.columns);
  if (timeline.columns.some((index) => !columns[index].style && columns[index].kind !== "empty")) return false;
  const others = columns.filter(({ index }) => !own.has(index));
  const numbers = others.filter(({ style, name }) => style && !isNamed("numbering", name));
  const dated = timeline.format !== "counter";
  // A year in each row and a month in each column is a series already.
  if (down.time?.calendar && (!dated || down.time.parts[0].column === 0)) return false;
  if (dated && /^(?:|x|y|yr|year|fy|f)$/.test(timeline.prefix)) return own.size >= numbers.length;
  // The other columns are not modelled, which would leave the gaps of a table of patients unfilled.
  const gappy = others.some(
    ({ name, kind, missing, values }) =>
      kind !== "text" && !isNamed("total", name) && missing > 0 && missing < values.length / 2,
  );
  if (gappy || others.some(({ name }) => isNamed("label", name) || isNamed("respondent", name))) return false;
  const named = others.some(({ levels, name }) => levels || isNamed("numbering", name) || isNamed("series", name));
  if (timeline.prefix.length > 1 && !dated) return own.size >= 2 * numbers.length;
  // Answers on a scale are items, whatever their letter.
  const scale = timeline.columns.every((index) => !columns[index].values.some((value) => value > 10 || value % 1));
  return named && (dated ? own.size >= 2 * numbers.length : !scale && own.size >= 0.9 * numbers.length);
}

/** The file's structure if time runs across it; `down` is what it would be otherwise. */
export function findAcross(
  timeline: Timeline,
  columns: Column[],
  down: () => Structure,
  reading: Reading,
): (Structure & { across: Across }) | null {
  const { options, notes, questions } = reading;
  const [first, last] = [columns[timeline.columns[0]], columns[timeline.columns[timeline.columns.length - 1]]];
  if (!options.timeAcross && !isBorneOut(timeline, columns, down())) return null;
  const worded = timeline.columns.map((index) => columns[index]).find(({ style, kind }) => !style && kind !== "empty");
  if (worded) {
    throw new LacunaError(
      `Time cannot run across ${quoted(worded.name)}, which does not hold numbers; choose other columns, or mark its texts as missing.`,
    );
  }
  const own = new Set(timeline.columns);
  const others = columns.filter(({ index }) => !own.has(index));
  const label = typeof options.labelColumn === "string" ? columnNamed(others, options.labelColumn) : null;
  const ids =
    options.idColumns?.map((name) => columnNamed(others, name)) ??
    namingColumns(
      others.filter((column) => column !== label),
      first.values.length,
    );
  const ascending = timeline.stamps[0] > timeline.stamps[1] ? timeline.columns.toReversed() : timeline.columns;
  // Agencies head every table with the same years, however late its figures start.
  const unstarted = options.timeAcross ? 0 : ascending.findIndex((index) => columns[index].kind !== "empty");
  const byTime = ascending.slice(Math.max(0, Math.min(unstarted, ascending.length - minimumRows)));
  const used = narrowed(timeline, (column) => byTime.includes(column));
  notes.push(
    `Time runs across the columns, from ${quoted(columns[used.columns[0]].name)} to ${quoted(columns[used.columns[used.columns.length - 1]].name)}, so each row is a series; to model the columns instead, turn that off.`,
  );
  const gappy = others
    .filter((column) => column.style && column.missing > 0 && !ids.includes(column))
    .map(({ name }) => name);
  if (gappy.length > 0) notes.push(`Beside the series, and so not filled: ${listed(gappy)}.`);
  if (timeline.doubtful) {
    questions.push({
      topic: "date-order",
      text: `The dates in the header could be day first or month first. Which is ${quoted(last.name)}?`,
      choices: [
        {
          label: `${formatIso(timeline.stamps[timeline.stamps.length - 1], false)} (month first)`,
          options: { dateOrder: "mdy" },
        },
        { label: "The day first", options: { dateOrder: "dmy" } },
      ],
    });
  }
  return { time: null, ids, label, long: null, across: { timeline: used, byTime } };
}

/** Each series has a row of the data set for each time column. */
export function arrangeAcross(
  { timeline, byTime }: Across,
  columns: Column[],
  { ids, label }: Structure,
  reading: Reading,
): Arrangement {
  const rows = columns[0].values.length;
  const names = Array.from(
    { length: rows },
    (_, row) =>
      ids
        .map((id) => textAt(id, row))
        .filter(Boolean)
        .join(" / ") || `Series ${row + 1}`,
  );
  const hasValue = (row: number): boolean => byTime.some((index) => !Number.isNaN(columns[index].values[row]));
  const blank = blankSeries(names, hasValue, [valueName(reading)], reading);
  const rowOf = new Int32Array(rows).fill(-1);
  const groups: Group[] = [];
  names.forEach((name, row) => {
    if (blank.left.has(row)) return;
    const start = groups.length * byTime.length;
    rowOf[row] = start;
    const labelled = label && textAt(label, row);
    groups.push({ name, start, end: start + byTime.length, ...(labelled && { label: labelled }) });
  });
  const own = timeline.stamps.toSorted();
  const stamps = new Float64Array(groups.length * own.length);
  const sourceOf = new Int32Array(stamps.length);
  rowOf.forEach((start, row) => {
    if (start < 0) return;
    stamps.set(own, start);
    sourceOf.fill(row, start, start + own.length);
  });
  const { step, regular } = findStep(own, [{ name: "", start: 0, end: own.length }], timeline.format !== "counter");
  if (ids.length > 0)
    reading.notes.push(
      `${groups.length.toLocaleString("en-US")} series of ${counted(own.length, "step")}, named by ${listed(ids.map(({ name }) => name))}.`,
    );
  const jump = own.findIndex((stamp, at) => stepsBetween(own[at - 1], stamp, step) > 1.5);
  if (jump > 0) {
    const [from, to] = [jump - 1, jump].map((at) => quoted(columns[byTime[at]].name));
    reading.notes.push(
      `The columns skip some times, first from ${from} to ${to}; most models take them as evenly spaced.`,
    );
  }
  const order = byTime[0] === timeline.columns[0] ? "oldest-first" : "newest-first";
  return {
    kind: "series",
    rows: stamps.length,
    groups,
    time: { stamps, step },
    rowOf,
    sourceOf,
    order,
    regular,
    absentRows: 0,
    blankSeries: blank.count,
  };
}

/** The name of the one variable, which the file does not give. */
export function valueName({ options }: Reading): string {
  return options.rename?.value ?? "value";
}
