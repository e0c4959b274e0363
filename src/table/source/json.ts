import { LacunaError, messageOf } from "../../errors.ts";
import { csvLine } from "../grid/quote.ts";
import { checkCells, checkColumns } from "../limits.ts";

type Fields = Record<string, unknown>;

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Blanks comment lines and Markdown fences. A JSON string cannot span lines, so none is harmed. */
function withoutRemarks(text: string): string {
  return text.replace(/(?<![^\r\n])[ \t]*(?:\/\/|#|```)[^\r\n]*/g, "");
}

export function looksLikeJson(text: string): boolean {
  return /^\s*(\[\s*[[{\]]|\{\s*["}])/.test(withoutRemarks(text.slice(0, 10_000)));
}

/** Python writes NaN and Infinity bare, and whole numbers past 2^53 would lose digits. */
function repaired(text: string): string {
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|-?\d[\d.eE+-]*/g, (token) => {
    if (/^-?\d{16,}$/.test(token)) return `"${token}"`;
    return /^-?[NI]/.test(token) ? "null" : token;
  });
}

function parse(text: string, name: string): unknown {
  const json = /NaN|Infinity|[^.\d]\d{16}/.test(text) ? repaired(text) : text;
  try {
    return JSON.parse(json);
  } catch (cause) {
    try {
      return json.split(/[\r\n]+/).flatMap((line) => (line.trim() ? [JSON.parse(line)] : []));
    } catch {
      throw new LacunaError(
        `${name} is not valid JSON (${messageOf(cause).replace(/\s+/g, " ")}); mend it or save it as CSV.`,
        { cause },
      );
    }
  }
}

/** Finds the rows in a list, in `{columns, data}`, under a wrapping key, or in one list per column. */
function rowsOf(value: unknown): unknown[] {
  if (!isFields(value)) return Array.isArray(value) ? value : [];
  if (Array.isArray(value.columns) && Array.isArray(value.data)) return [value.columns, ...value.data];
  const lists = Object.entries(value).filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  const longest = lists.reduce((most, [, list]) => (list.length > most.length ? list : most), [] as unknown[]);
  if (lists.length === 0) return [value];
  if (isFields(longest[0]) || Array.isArray(longest[0])) return longest;
  checkCells(longest.length * lists.length, "The JSON");
  return [lists.map(([key]) => key), ...longest.map((_, row) => lists.map(([, list]) => list[row]))];
}

function flatten(fields: Fields, prefix = "", into = new Map<string, unknown>(), depth = 0): Map<string, unknown> {
  for (const [key, value] of Object.entries(fields)) {
    if (isFields(value) && depth < 8) flatten(value, `${prefix}${key}.`, into, depth + 1);
    else into.set(prefix + key, value);
  }
  return into;
}

function textOf(value: unknown): string {
  return typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
}

/** JSON records, or JSON lines, as CSV text. `named` says that its first line is certainly the header. */
export function jsonText(text: string, name: string): { text: string; named: boolean } {
  const rows = rowsOf(parse(withoutRemarks(text), name));
  if (rows.every(Array.isArray)) return { text: rows.map((row) => csvLine(row.map(textOf))).join(""), named: false };
  if (!rows.every(isFields)) throw new LacunaError(`${name} is not a list of records; use [{"a": 1, "b": 2}, …].`);
  const records = rows.map((row) => flatten(row));
  const keys = new Set<string>();
  for (const record of records) for (const key of record.keys()) keys.add(key);
  checkColumns(keys.size, name);
  checkCells(keys.size * records.length, name);
  const names = [...keys];
  const lines = records.map((record) => csvLine(names.map((key) => textOf(record.get(key)))));
  return { text: csvLine(names) + lines.join(""), named: true };
}
