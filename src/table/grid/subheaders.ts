/** Rows under the names that say more about each column: its width, its question, its tag. */
import { isData } from "./cells.ts";

/** RDB's widths and types, Qualtrics' import ids, HXL's tags, and the names of types. */
const metadata =
  /^(?:\d+[sdn]|\{.*\}|#\p{L}+(?: ?\+\w+)*|string|text|character|numeric|number|integer|int(?:32|64)?|float(?:32|64)?|double|boolean|date(?:time)?|continuous|discrete)$/isu;

export function isMetadata(row: string[] = []): boolean {
  const cells = row.filter(Boolean);
  return (
    cells.length > 1 &&
    cells.every((cell) => metadata.test(cell)) &&
    cells.some((cell) => !/^(?:date|text|number)$/i.test(cell))
  );
}

function letters(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\d]/gu, "");
}

/** Whether a row of words spells out, column by column, the short names above it. */
export function describes(row: string[] = [], names: string[]): boolean {
  const pairs = row.flatMap((cell, column) => (cell ? [[cell, names[column] ?? ""]] : []));
  if (pairs.length < 2 || row.length !== names.length || row.some(isData) || names.some(isData)) return false;
  if (pairs.some(([cell]) => /^(?:Open-Ended )?Response$/.test(cell))) return true;
  if (pairs.some(([, name]) => !name) || new Set(names).size < names.length - 1) return false;
  const longer = pairs.filter(([cell, name]) => /\s/.test(cell) && !/\s/.test(name) && cell.length > name.length);
  const echoed = pairs.some(([cell, name]) => letters(cell).includes(letters(name)) && letters(name).length > 1);
  return pairs.some(([cell]) => cell.endsWith("?"))
    ? longer.length > 0
    : echoed && pairs.length > 2 && longer.length >= pairs.length / 2;
}
