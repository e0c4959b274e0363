/** A file may end on rows that are yet to happen, in which only what is known ahead is written. */
import { LacunaError } from "../errors.ts";
import { suggestion } from "../suggest.ts";
import type { Dataset, Group } from "./dataset.ts";
import { listed } from "./wording.ts";

function emptyTail({ values, features }: Dataset, { start, end }: Group, among: number[]): number {
  let row = end;
  while (row > start && among.every((feature) => Number.isNaN(values[(row - 1) * features.length + feature]))) row--;
  return end - row;
}

/** How many last rows of each series hold nothing but the known columns. */
export function rowsAhead(data: Dataset, known: string[]): number {
  const names = data.features.map(({ name }) => name);
  const stranger = known.find((name) => !names.includes(name));
  if (stranger !== undefined)
    throw new LacunaError(`There is no modelled column "${stranger}"; ${suggestion(stranger, names)}`);
  const others = [...names.keys()].filter((feature) => !known.includes(names[feature]));
  if (others.length === 0) throw new LacunaError("Every column is known ahead, so there is nothing to forecast.");
  const tails = data.groups.map((group) => emptyTail(data, group, others));
  const rows = tails.reduce((least, tail) => Math.min(least, tail));
  const where = data.groups.length > 1 ? `The series "${data.groups[tails.indexOf(rows)].name}"` : "The file";
  if (rows === 0)
    throw new LacunaError(
      `${where} has no rows ahead; end it with rows that give ${listed(known)} and leave the rest empty.`,
    );
  if (data.groups.some(({ start, end }) => end - start === rows))
    throw new LacunaError("A series has only rows ahead; it needs some history to be forecast.");
  return rows;
}

/** The columns that go on after the others end, if every series ends so. */
export function endingAhead(data: Dataset): { known: string[]; rows: number } | null {
  if (data.kind !== "series") return null;
  const features = [...data.features.keys()];
  const known = features.filter((feature) => data.groups.every((group) => emptyTail(data, group, [feature]) === 0));
  const others = features.filter((feature) => !known.includes(feature));
  if (known.length === 0 || others.length === 0) return null;
  const tails = data.groups.map((group) => emptyTail(data, group, others));
  const rows = tails.reduce((least, tail) => Math.min(least, tail));
  const fits = rows >= 2 && data.groups.every(({ start, end }) => end - start > rows);
  return fits ? { known: known.map((feature) => data.features[feature].name), rows } : null;
}
