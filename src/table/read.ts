import { LacunaError } from "../errors.ts";
import { readColumns } from "./columns/read-columns.ts";
import { lineOf } from "./grid/grid.ts";
import { findLayout } from "./grid/layout.ts";
import { splitText } from "./grid/separator.ts";
import { type ReadOptions, readOptionsSchema } from "./options.ts";
import { openSource } from "./source/open.ts";
import { arrange } from "./structure/arrange.ts";
import { columnNamed, findStructure } from "./structure/find.ts";
import { assignRoles } from "./structure/roles.ts";
import { noteSmoothness } from "./structure/smoothness.ts";
import type { Reading, Table } from "./table.ts";
import { readDates } from "./time/dates.ts";
import type { TimePart } from "./time/parts.ts";

export type { Question, Table } from "./table.ts";

function checked(options: ReadOptions): ReadOptions {
  const { data, error } = readOptionsSchema.safeParse(options);
  if (data) return Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined));
  const [{ path, message }] = error.issues;
  throw new LacunaError(`The reading option ${path.join(".") || "list"} is not valid: ${message}.`);
}

/** Reads a file of any supported format. Guesses are listed in the table's `notes`, and doubts in its `questions`. */
export async function readTable(bytes: Uint8Array, name: string, options: ReadOptions = {}): Promise<Table> {
  const asked: Reading = { name, options: checked(options), notes: [], questions: [] };
  const { text, source, known } = await openSource(bytes, asked);
  const reading = {
    ...asked,
    options: { ...known, ...asked.options, ...(known.separator && { separator: known.separator }) },
  };
  const grid = splitText(text, reading.options.separator);
  const layout = findLayout(grid, reading);
  const rows = layout.records.length;
  const { columns, decimal } = readColumns(grid, layout, reading);
  const fixed = Object.keys(options.kinds ?? {}).map((column) => columnNamed(columns, column, true));

  const dates: TimePart[] = [];
  for (const column of columns.filter((candidate) => !fixed.includes(candidate))) {
    const part = readDates(column, reading, (row) => lineOf(grid, layout.records[row]), dates);
    if (!part) continue;
    dates.push(part);
    column.kind = "time";
  }
  const structure = findStructure(columns, dates, reading);
  const features = assignRoles(columns, structure, reading);
  const arrangement = arrange(rows, features.length, structure, reading);
  if (arrangement.kind === "table" && !options.dataKind) noteSmoothness(columns, reading.notes);
  const dateOrder = dates.find(({ order }) => order)?.order ?? null;
  return {
    ...asked,
    ...structure,
    source,
    grid,
    layout,
    rows,
    columns,
    decimal,
    dateOrder,
    dates,
    arrangement,
    features,
  };
}
