/** Gives each column its role, and lists the features that a model will see. */
import { LacunaError } from "../../errors.ts";
import { checkColumns } from "../limits.ts";
import { isFirstEdition } from "../options.ts";
import type { Across, Column, ModelledFeature, Reading, Structure } from "../table.ts";
import type { Follower } from "../time/parts.ts";
import { listed, quoted } from "../wording.ts";
import { valueName } from "./across.ts";
import { columnNamed } from "./find.ts";
import { keysOf } from "./keys.ts";
import { isNamed } from "./names.ts";
import { occasionalColumns } from "./unfilled.ts";

function identifiesRows({ name, index, kind, values, missing }: Column): boolean {
  if (missing > 0 || kind === "number" || values.length < 2) return false;
  if (isNamed("id", name))
    return keysOf([values], values.length).count >= 0.9 * values.length && !(/index$/i.test(name) && index > 0);
  const countsRows =
    index === 0 && kind === "integer" && values[0] <= 1 && values.every((value, row) => value === values[0] + row);
  return countsRows && values[0] >= 0 && (name === "column_1" || values.length >= 20);
}

/** A logger numbers its records, from wherever it last stopped. */
function countsRecords({ name, kind, values }: Column): boolean {
  if (kind !== "integer" || !isNamed("record", name)) return false;
  return values.filter((value, row) => value === values[row - 1] + 1).length >= 0.8 * (values.length - 1);
}

/** Takes out of the model the columns that only follow the time, or only now and then have something to say. */
function setAside(
  open: Column[],
  columns: Column[],
  followers: Follower[],
  panel: boolean,
  { options, notes }: Reading,
): void {
  const following = open.filter(({ index }) => followers.some(({ column }) => column === index));
  for (const column of following) [column.role, column.reason] = ["unused", "It follows the time."];
  if (following.length > 0)
    notes.push(`Carried along with the time, and not modelled: ${listed(following.map(({ name }) => name))}.`);
  for (const column of open.filter(countsRecords))
    [column.role, column.reason] = ["id", "It only identifies the rows."];
  const modelled = columns.filter(({ role }) => role === "value");
  const found = occasionalColumns(modelled, panel).filter((column) => open.includes(column));
  if (found.length === modelled.length) return;
  for (const column of found) column.occasional = true;
  const occasional = found.filter(({ name }) => !options.fill?.includes(name));
  if (occasional.length === 0) return;
  for (const column of occasional)
    [column.role, column.reason] = ["unused", "Its blanks mean that there was nothing to say."];
  notes.push(
    `Blank where there is nothing to say, so left as they are: ${listed(
      occasional.map(({ name }) => name),
      12,
    )}. To fill one, ask for it to be filled.`,
  );
}

/** The one variable of a file with time across its columns. */
export function assignRolesAcross(
  columns: Column[],
  { ids, label }: Structure,
  { byTime }: Across,
  reading: Reading,
): ModelledFeature[] {
  const timed = new Set(byTime);
  for (const column of columns) {
    if (timed.has(column.index)) continue;
    if (ids.includes(column)) [column.role, column.reason] = ["id", "It names the series."];
    else if (column === label) [column.role, column.reason] = ["label", "It is the label."];
    else
      [column.role, column.reason] = [
        "unused",
        column.kind === "empty" ? "It is empty." : "It stands beside the series.",
      ];
  }
  const whole = byTime.every((index) => columns[index].kind !== "number");
  return [
    { feature: { name: valueName(reading), kind: whole ? "integer" : "number" }, column: byTime[0], level: null },
  ];
}

function roleOf(
  column: Column,
  { time, ids, label, long }: Structure,
  chosen: Column[] | undefined,
  ignored: Column[],
): [Column["role"], string] {
  if (time?.parts.some((part) => part.column === column.index)) return ["time", "It gives the time."];
  if (ids.includes(column)) return ["id", "It names the series."];
  if (column === label) return ["label", "It is the label."];
  if (column === long?.variable) return ["variable", "It names the variables."];
  if (column.kind === "empty") return ["unused", "It is empty."];
  if (column === long?.value) return ["value", ""];
  if (long) return ["unused", "It is not the value column of the long layout."];
  if (ignored.includes(column) || (chosen && !chosen.includes(column))) return ["unused", "It was left out."];
  if (column.kind === "time") return ["unused", "It holds dates or times."];
  if (!chosen && identifiesRows(column)) return ["id", "It only identifies the rows."];
  if (column.kind === "text") return ["unused", "It holds free text or identifiers."];
  return ["value", ""];
}

function longFeatures(
  { variable, value }: NonNullable<Structure["long"]>,
  { name, options }: Reading,
): ModelledFeature[] {
  if (!variable.levels || !value.style) {
    throw new LacunaError(
      `A long layout needs names in ${quoted(variable.name)} and numbers in ${quoted(value.name)}; set their kinds.`,
    );
  }
  checkColumns(variable.levels.length, `With one column per variable, ${name}`);
  const seen = variable.levels.map(() => ({ any: false, whole: true }));
  value.values.forEach((number, row) => {
    const level = seen[variable.values[row]];
    if (!level || Number.isNaN(number)) return;
    level.any = true;
    level.whole &&= Number.isInteger(number);
  });
  return variable.levels.flatMap((level, index): ModelledFeature[] => {
    if (!seen[index].any || options.ignore?.includes(level) || (options.columns && !options.columns.includes(level)))
      return [];
    const whole = options.kinds?.[value.name] ? value.kind === "integer" : seen[index].whole;
    return [{ feature: { name: level, kind: whole ? "integer" : "number" }, column: value.index, level: index }];
  });
}

export function assignRoles(
  columns: Column[],
  structure: Structure,
  followers: Follower[],
  reading: Reading,
): ModelledFeature[] {
  const { options, notes } = reading;
  const variables = structure.long?.variable.levels ?? [];
  const resolve = (names: string[]): Column[] =>
    names.filter((name) => !variables.includes(name)).map((name) => columnNamed(columns, name));
  const chosen = options.columns && resolve(options.columns);
  const ignored = resolve(options.ignore ?? []);
  for (const column of columns) {
    // Asking for a kind asks for the column to be modelled as one.
    const asked = Object.hasOwn(options.kinds ?? {}, column.name);
    [column.role, column.reason] = roleOf(column, structure, chosen ?? (asked ? [column] : undefined), ignored);
    const part = structure.time?.parts.find((candidate) => candidate.column === column.index);
    if (part?.stamps && part.format !== "counter" && part.format !== "year") column.kind = "time";
  }
  if (!isFirstEdition(options) && !chosen && !structure.long) {
    const open = columns.filter(
      ({ name, role, kind }) =>
        (role === "value" || (role === "unused" && kind === "time")) && !Object.hasOwn(options.kinds ?? {}, name),
    );
    setAside(open, columns, followers, structure.ids.length > 0, reading);
  }
  const unused = (kind: Column["kind"]): string[] =>
    columns.filter((column) => column.role === "unused" && column.kind === kind).map(({ name }) => name);
  if (unused("empty").length > 0)
    notes.push(`Empty, so left empty: ${listed(unused("empty"))}. A column needs at least 1 value to be filled.`);
  if (unused("text").length > 0) notes.push(`Kept as text and not modelled: ${listed(unused("text"))}.`);
  if (structure.long) return longFeatures(structure.long, reading);
  return columns
    .filter(({ role }) => role === "value")
    .map(({ name, kind, levels, unit, index }) => ({
      feature: {
        name,
        kind: kind === "category" || kind === "integer" ? kind : "number",
        ...(levels && { categories: levels }),
        ...(unit && { unit }),
      },
      column: index,
      level: null,
    }));
}
