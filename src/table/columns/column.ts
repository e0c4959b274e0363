/** Decides what one column holds. */
import { LacunaError } from "../../errors.ts";
import type { Column, Reading } from "../table.ts";
import { listed, quoted } from "../wording.ts";
import { isMarker, isMarkerAmongNumbers } from "./markers.ts";
import type { Numbers } from "./numbers.ts";
import { isNumber } from "./parse-number.ts";
import { withSpellings } from "./spellings.ts";

export type Content = Pick<Column, "kind" | "values" | "levels" | "style" | "markers" | "spellings">;

export interface ColumnText {
  name: string;
  texts(): string[];
  lineOf(row: number): number;
}

const mostCategories = 100;

function isGap(text: string, { options }: Reading): boolean {
  return (
    text === "" || Boolean(options.missing?.includes(text)) || (isMarker(text) && !options.notMissing?.includes(text))
  );
}

function asLevels(column: ColumnText, reading: Reading, identifiers: boolean): Content {
  const texts = column.texts();
  const seen = new Map<string, number>();
  const [written, markers]: string[][] = [[], []];
  const indices = new Float64Array(texts.length);
  let present = 0;
  texts.forEach((text, row) => {
    let level = seen.get(text);
    if (level === undefined) {
      level = isGap(text, reading) ? Number.NaN : written.push(text) - 1;
      if (text && Number.isNaN(level)) markers.push(text);
      seen.set(text, level);
    }
    indices[row] = level;
    if (level >= 0) present++;
  });
  const repeated = written.length < present;
  const { values, levels, spellings } = repeated
    ? withSpellings({ name: column.name, values: indices, levels: written }, reading)
    : { values: indices, levels: written, spellings: 0 };
  const repeats =
    levels.length <= present / 2 || (levels.length <= 12 && (levels.length < present || present < 6) && !identifiers);
  const asked = reading.options.kinds?.[column.name];
  const category = asked === "category" || (asked !== "text" && repeats && levels.length <= mostCategories);
  const kind = levels.length === 0 ? "empty" : category ? "category" : "text";
  if (kind !== "category") return { kind, values, levels, style: null, markers, spellings };
  // Sorted, so that a category has the same index whatever the order of the rows.
  const sorted = levels.toSorted();
  const rank = new Map(sorted.map((level, index) => [level, index]));
  return {
    kind,
    values: values.map((level) => rank.get(levels[level]) ?? Number.NaN),
    levels: sorted,
    style: null,
    markers,
    spellings,
  };
}

/** Measurements such as "12 kg" would otherwise become labels without a word. */
function noteUnit(name: string, { kind, levels }: Content, { notes }: Reading): void {
  const unitOf = (text: string): string | undefined => /^[-+−]?\d[\d.,]*\s?(\p{L}\S{0,11})$/u.exec(text)?.[1];
  const unit = levels && levels.length > 2 && unitOf(levels[0]);
  if (!unit || !levels.every((level) => unitOf(level) === unit)) return;
  notes.push(
    `The numbers in ${quoted(name)} end in ${quoted(unit)}, so they were read as ${kind === "text" ? "text" : "categories"}; take that off to model them as numbers.`,
  );
}

function straysOf({ others }: Numbers, reading: Reading): string[] {
  return [...others.keys()].filter(
    (text) => !isGap(text, reading) && !(isMarkerAmongNumbers(text) && !reading.options.notMissing?.includes(text)),
  );
}

function distinctAmong({ values }: Numbers): number {
  return new Set(values.filter((value) => !Number.isNaN(value)).subarray(0, 1000)).size;
}

function isGapWord(numbers: Numbers, [word, ...more]: string[], { options }: Reading): boolean {
  if (more.length > 0 || /\p{N}/u.test(word) || options.notMissing?.includes(word)) return false;
  return distinctAmong(numbers) > 1 && (numbers.others.get(word) !== 1 || numbers.count > 2);
}

/** Whether the texts among a column's numbers can be read as gaps, asking where that could lose something. */
function acceptsStrays(column: ColumnText, numbers: Numbers, strays: string[], reading: Reading): boolean {
  const { options } = reading;
  if (strays.length === 0) return true;
  const strayCount = strays.reduce((sum, text) => sum + (numbers.others.get(text) ?? 0), 0);
  const distinct = distinctAmong(numbers);
  if (strays.some((text) => options.notMissing?.includes(text))) return false;
  if (isGapWord(numbers, strays, reading)) return true;
  const graded = distinct <= 10 && numbers.style?.decimals === 0 && numbers.count > 2 * distinct;
  if (graded || numbers.count < 3 * strayCount || strays.length > 50) return false;
  const line = column.lineOf(column.texts().indexOf(strays[0]));
  const what = isNumber(strays[0]) ? "has another decimal mark" : "is not a number";
  reading.questions.push({
    topic: "stray-text",
    text: `Column ${quoted(column.name)} holds numbers, but ${quoted(strays[0])} on line ${line} ${what}. How should it be read?`,
    choices: [
      { label: `${listed(strays, 3)} as missing`, options: { missing: [...(options.missing ?? []), ...strays] } },
      { label: "The column as text", options: { kinds: { ...options.kinds, [column.name]: "text" } } },
    ],
  });
  return true;
}

/** The one word that stands among a column's numbers, which then marks gaps all through the file. */
export function gapWordsOf(numbers: Numbers, reading: Reading): string[] {
  if (!numbers.complete || numbers.identifiers || numbers.count === 0) return [];
  const strays = straysOf(numbers, reading);
  // Eurostat's colon needs no more evidence than one number beside it.
  if (strays.length > 0 && strays.join() !== ":" && !isGapWord(numbers, strays, reading)) return [];
  return [...numbers.others.keys()].filter(
    (text) => !isGap(text, reading) && !reading.options.notMissing?.includes(text),
  );
}

/** Once its codes are gone: whether a column of numbers is empty, whole or neither. */
export function settledKind(name: string, content: Content, { options }: Reading): Content {
  const { values, style, markers } = content;
  if (!style) return content;
  if (values.every(Number.isNaN)) return { kind: "empty", values, levels: [], style: null, markers };
  const asked = options.kinds?.[name];
  if (asked === "number" || asked === "integer") return { ...content, kind: asked };
  let whole = style.decimals <= 1 && !style.exponent;
  for (let row = 0; whole && row < values.length; row++)
    whole = Number.isSafeInteger(values[row]) || Number.isNaN(values[row]);
  return { ...content, kind: whole ? "integer" : "number" };
}

export function readContent(column: ColumnText, numbers: Numbers, reading: Reading): Content {
  const { name } = column;
  const { options } = reading;
  const asked = options.kinds?.[name];
  const forced = asked === "number" || asked === "integer";
  if (asked === "category" || asked === "text") return asLevels(column, reading, false);
  const strays = straysOf(numbers, reading);
  if (forced && strays.length > 0) {
    const line = column.lineOf(column.texts().indexOf(strays[0]));
    throw new LacunaError(
      `${quoted(strays[0])} on line ${line} of ${quoted(name)} is not a number; mend it or mark it as missing.`,
    );
  }
  // Codes such as 1B and 2K name things; amounts with K, M or B come with decimals or many values.
  const codes = numbers.style.scaled && column.texts().every((text) => /^\d?[A-Z]?$/.test(text));
  const identifiers = numbers.identifiers && !forced;
  const numeric = numbers.complete && numbers.count > 0 && !identifiers && (forced || !codes);
  if (!numeric || !acceptsStrays(column, numbers, strays, reading)) {
    const content = asLevels(column, reading, identifiers);
    noteUnit(name, content, reading);
    return content;
  }
  const { values, style, others } = numbers;
  return { kind: "number", values, levels: null, style, markers: [...others.keys()] };
}
