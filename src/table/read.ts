import { LacunaError } from "../errors.ts";
import { readColumns } from "./columns/read-columns.ts";
import { lineOf } from "./grid/grid.ts";
import { findLayout } from "./grid/layout.ts";
import { splitText } from "./grid/separator.ts";
import { isFirstEdition, type ReadOptions, readOptionsSchema } from "./options.ts";
import { openSource } from "./source/open.ts";
import { arrangeAcross, findAcross, timelineFor } from "./structure/across.ts";
import { arrange } from "./structure/arrange.ts";
import { columnNamed, findStructure } from "./structure/find.ts";
import { assignRoles, assignRolesAcross } from "./structure/roles.ts";
import { noteSmoothness } from "./structure/smoothness.ts";
import type { Across, Column, Reading, Structure, Table } from "./table.ts";
import { readDates } from "./time/dates.ts";
import { findFollowers } from "./time/followers.ts";
import type { Follower, TimePart } from "./time/parts.ts";
import { withoutStrays } from "./time/strays.ts";

export type { Question, Table } from "./table.ts";

function checked(options: ReadOptions): ReadOptions {
  const { data, error } = readOptionsSchema.safeParse(options);
  if (data) return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined));
  const [{ path, message }] = error.issues;
  throw new LacunaError(`The reading option ${path.join(".") || "list"} is not valid: ${message}.`);
}

type Shape = Pick<Table, keyof Structure | "arrangement" | "features" | "followers" | "across">;

function shapeAcross(columns: Column[], wide: Structure & { across: Across }, reading: Reading): Shape {
  const features = assignRolesAcross(columns, wide, wide.across, reading);
  return { ...wide, features, followers: [], arrangement: arrangeAcross(wide.across, columns, wide, reading) };
}

function shapeDown(columns: Column[], dates: TimePart[], lineAt: (row: number) => number, reading: Reading): Shape {
  const { options, notes } = reading;
  const structure = findStructure(columns, dates, reading);
  let followers: Follower[] = [];
  if (structure.time && !isFirstEdition(options)) {
    const { parts } = structure.time;
    structure.time = withoutStrays(structure.time, structure.ids.length === 0 && !structure.long, lineAt, notes);
    const others = columns.filter(
      (column) => !parts.some((part) => part.column === column.index) && !structure.ids.includes(column),
    );
    followers = findFollowers(others, structure.time, dates);
  }
  const features = assignRoles(columns, structure, followers, reading);
  const arrangement = arrange(columns, features.length, structure, reading);
  if (arrangement.kind === "table" && !options.dataKind) noteSmoothness(columns, notes);
  return {
    ...structure,
    features,
    arrangement,
    across: null,
    followers: followers.filter(({ column }) => columns[column].role === "unused"),
  };
}

async function readOnce(bytes: Uint8Array, name: string, options: ReadOptions): Promise<Table> {
  const asked: Reading = { name, options: checked(options), notes: [], questions: [] };
  const { text, source, known } = await openSource(bytes, asked);
  const reading = {
    ...asked,
    options: {
      ...known,
      ...asked.options,
      ...(known.separator && { separator: known.separator }),
      ...(known.notMissing && { notMissing: [...known.notMissing, ...(asked.options.notMissing ?? [])] }),
    },
  };
  const grid = splitText(text, reading.options);
  const layout = findLayout(grid, reading);
  const rows = layout.records.length;
  const lineAt = (row: number): number => lineOf(grid, layout.records[row]);
  const timeline = layout.header === null && !options.timeAcross ? null : timelineFor(layout.names, reading);
  const { columns, decimal } = readColumns(grid, layout, timeline?.columns ?? [], reading);
  const fixed = Object.keys(options.kinds ?? {}).map((column) => columnNamed(columns, column, true));

  const dates: TimePart[] = [];
  for (const column of columns.filter((candidate) => !fixed.includes(candidate))) {
    const part = readDates(column, reading, lineAt, dates);
    if (!part) continue;
    dates.push(part);
    column.kind = "time";
  }
  const silent = (): Structure => findStructure(columns, dates, { ...reading, notes: [] });
  const wide = timeline && findAcross(timeline, columns, silent, reading);
  const shape = wide ? shapeAcross(columns, wide, reading) : shapeDown(columns, dates, lineAt, reading);
  const dateOrder = dates.find(({ order }) => order)?.order ?? wide?.across.timeline.order ?? null;
  return {
    ...asked,
    ...shape,
    source,
    grid,
    layout,
    rows,
    columns,
    decimal,
    dateOrder,
    dates,
  };
}

/** What a model would notice of a reading. */
function gistOf({ features, columns, arrangement: { kind, rows, groups } }: Table): string {
  return JSON.stringify([
    kind,
    rows,
    groups.length,
    features.map(({ feature, column }) => [feature, columns[column].missing]),
  ]);
}

/** Reads a file of any supported format. Guesses are listed in the table's `notes`, and doubts in its `questions`. */
export async function readTable(bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<Table> {
  const table = await readOnce(bytes, name, options);
  if (!isFirstEdition(options)) return table;
  const today = await readOnce(bytes, name, { ...options, edition: undefined }).catch((error) => {
    if (error instanceof LacunaError) return table;
    throw error;
  });
  if (gistOf(today) !== gistOf(table))
    table.notes.unshift(
      "This file is read as Lacuna 0.1 read it, so that models fitted then still fit. Today it would be read differently; to see how, go back to the guesses.",
    );
  return table;
}
