import { range } from "../../numeric/summary.ts";
import { bareField, type Grid, lineOf } from "../grid/grid.ts";
import { type DecimalMark, isFirstEdition } from "../options.ts";
import type { Column, Layout, Reading } from "../table.ts";
import { listed, quoted } from "../wording.ts";
import { type ColumnText, type Content, gapWordsOf, readContent, settledKind } from "./column.ts";
import { splitFlag, withoutFlag } from "./flags.ts";
import { isMarker } from "./markers.ts";
import { type Numbers, readNumbers } from "./numbers.ts";
import { isNumber } from "./parse-number.ts";
import { removeCodes, textsFor } from "./remove-codes.ts";

export function columnTexts(grid: Grid, layout: Layout, column: number): string[] {
  const texts = new Array<string>(layout.records.length);
  for (let row = 0; row < texts.length; row++) texts[row] = bareField(grid, layout.records[row], column);
  return texts;
}

/** The readings that fit a column best: two when all its marks stand as in 1.234. */
function readingsOf(texts: string[], asked: DecimalMark | undefined): Numbers[] {
  // Where the first rows already show a decimal comma, one pass is enough.
  const head = asked ? null : readNumbers(texts.slice(0, 200), ",");
  if (head?.certain && head.others.size <= 1) {
    const comma = readNumbers(texts, ",");
    if (![...comma.others.keys()].some((text) => /\d/.test(text))) return [comma];
  }
  const first = readNumbers(texts, asked ?? ".");
  const unsettled = (first.marked && !first.certain) || [...first.others.keys()].some((text) => /[.,]\d/.test(text));
  if (asked || !unsettled) return [first];
  const second = readNumbers(texts, ",");
  if (first.count === second.count && first.marked && !first.certain && !second.certain) return [first, second];
  return [second.count > first.count ? second : first];
}

/** The mark for columns that do not settle their own: that of the other columns, or else of the separator's custom. */
function fileMark(readings: Numbers[][], grid: Grid, layout: Layout, reading: Reading): DecimalMark {
  const settled = readings.flatMap(([numbers, rival]) =>
    !rival && numbers.certain && numbers.complete && numbers.count > numbers.others.size ? [numbers.style.mark] : [],
  );
  const commas = settled.filter((mark) => mark === ",").length;
  const mark = reading.options.decimal ?? (commas > settled.length / 2 ? "," : ".");
  const open = readings.flatMap((both, column) => (both.length > 1 ? [column] : []));
  if (open.length === 0) return mark;
  const column = open.find((index) => readings[index][0].style.grouping === ",") ?? open[0];
  const [point, comma] = readings[column];
  const row = point.values.findIndex((value, index) => !Object.is(value, comma.values[index]));
  const sample = quoted(bareField(grid, layout.records[row], column));
  const where = `${sample} in ${quoted(layout.names[column])}`;
  const hasComma = sample.includes(",");
  // In a comma-separated file, 1,234 beside 567 or behind a dollar sign is what a spreadsheet shows for a thousand.
  const thousands = grid.separator === "," && (point.style.prefix === "$" || comma.style.fewestDecimals === 0);
  const customary = hasComma ? thousands : grid.separator !== ";";
  if (settled.length > 0 ? commas === 0 || commas === settled.length : customary) {
    const chosen = mark === "." ? point : comma;
    if (chosen.style.grouping)
      reading.notes.push(`${where} was read as ${chosen.values[row]}, with a thousands separator.`);
    return mark;
  }
  const likely = (grid.separator === ";" && hasComma ? [comma, point] : [point, comma]) satisfies Numbers[];
  reading.questions.push({
    topic: "decimal",
    text: `${where} (line ${lineOf(grid, layout.records[row])}) could have a decimal mark or a thousands separator. Which number is it?`,
    choices: likely.map(({ values, style }) => ({
      label: `${values[row]} (decimal ${style.mark === "." ? "point" : "comma"})`,
      options: { decimal: style.mark },
    })),
  });
  return likely[0].style.mark;
}

/** Reads again, without their flags, the columns in which flags are all that is not a number or a gap. */
function readFlagged(
  readings: Numbers[][],
  textsOf: (column: number) => string[],
  layout: Layout,
  reading: Reading,
): Set<number> {
  const othersOf = (column: number): string[] => [...readings[column][0].others.keys()];
  const marked = range(readings.length).filter((column) => {
    const worded = othersOf(column).filter((text) => /\d/.test(text) || splitFlag(text));
    const asked = reading.options.kinds?.[layout.names[column]];
    return (
      worded.length > 0 &&
      worded.every(splitFlag) &&
      othersOf(column).length - worded.length < 4 &&
      asked !== "text" &&
      asked !== "category"
    );
  });
  const flagsOf = (column: number): string[] => othersOf(column).flatMap((text) => splitFlag(text)?.flag ?? []);
  // A letter after every number is a unit, unless numbers elsewhere show that the file has flags. 5* may be a grade.
  const isMixed = (column: number): boolean => {
    const [{ count, values, style }] = readings[column];
    const spaced = othersOf(column).some((text) => text.includes(" "));
    return count > 0 && (spaced || style.decimals > 0 || new Set(values.subarray(0, 1000)).size > 12);
  };
  const colons = readings.some(([{ others }]) => others.has(":"));
  if (!colons && !marked.some(isMixed)) return new Set();
  const flags = [...new Set(marked.flatMap(flagsOf))];
  for (const column of marked) readings[column] = readingsOf(textsOf(column).map(withoutFlag), reading.options.decimal);
  const names = marked.map((column) => layout.names[column]);
  if (marked.length > 0)
    reading.notes.push(
      `The numbers in ${listed(names)} were read without their flags (${listed(flags)}), which stay as written.`,
    );
  return new Set(marked);
}

function gapsAmong(values: Float64Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) count++;
  return count;
}

/** The reading of one column, in which `gaps` are missing too. */
function readingWith(gaps: string[], name: string, reading: Reading): Reading {
  const { missing = [], notMissing = [], missingIn, notMissingIn } = reading.options;
  const kept = textsFor(notMissingIn, name);
  const all = [...missing, ...gaps].filter((text) => !kept.includes(text));
  const options = {
    ...reading.options,
    missing: [...all, ...textsFor(missingIn, name)],
    notMissing: [...notMissing, ...kept],
  };
  return { ...reading, options };
}

/** `across` lists the columns that may hold one quantity at different times. */
export function readColumns(
  grid: Grid,
  layout: Layout,
  across: number[],
  reading: Reading,
): { columns: Column[]; decimal: DecimalMark } {
  const written = (index: number): string[] => columnTexts(grid, layout, index);
  const readings = layout.names.map((_, index) => readingsOf(written(index), reading.options.decimal));
  const alone = isFirstEdition(reading.options);
  const flagged = alone ? new Set() : readFlagged(readings, written, layout, reading);
  const decimal = fileMark(readings, grid, layout, reading);
  const numbersOf = readings.map((both) => both.find(({ style }) => style.mark === decimal) ?? both[0]);
  const words = alone ? [] : [...new Set(numbersOf.flatMap((numbers) => gapWordsOf(numbers, reading)))];

  const contentOf = (index: number, codes: string[], own: Reading): Content & { name: string } => {
    const [name, numbers] = [layout.names[index], numbersOf[index]];
    if (!numbers.marked) numbers.style.mark = decimal;
    // Beside other words, a word may be a category: M is a gap among temperatures, and a sex beside F.
    const wordless = [...numbers.others.keys()].every((text) => words.includes(text) || isMarker(text));
    const gaps = words.filter((word) => wordless || /^[^\p{L}\p{N}*+]+$/u.test(word));
    const column: ColumnText = {
      name,
      texts: () => (flagged.has(index) ? written(index).map(withoutFlag) : written(index)),
      lineOf: (row) => lineOf(grid, layout.records[row]),
    };
    return { name, ...readContent(column, numbers, readingWith([...gaps, ...codes], name, own)) };
  };
  const contents = layout.names.map((_, index) => contentOf(index, [], reading));
  const numeric = contents.filter(({ style }) => style);
  const pooled = across.map((index) => contents[index]).filter(({ style }) => style);
  const codes = removeCodes(numeric, pooled, reading).map(String);

  const columns = contents.map((first, index): Column => {
    const { name, levels } = first;
    const coded =
      !alone &&
      levels?.some((text) => codes.includes(text)) &&
      levels.every((text) => codes.includes(text) || !isNumber(text));
    const content = settledKind(
      name,
      coded ? contentOf(index, codes, { ...reading, notes: [], questions: [] }) : first,
      reading,
    );
    const unit =
      layout.unitTexts[index]?.replace(/^-$/, "") || (content.style?.prefix || content.style?.suffix)?.trim();
    const missing = gapsAmong(content.values);
    return { name, index, ...(unit && { unit }), ...content, role: "value", reason: "", missing };
  });
  const markers = [...new Set(columns.flatMap((column) => column.markers))];
  for (const code of codes) {
    const names = columns
      .filter(({ kind, markers: own }) => kind === "category" && own.includes(code))
      .map(({ name }) => name);
    if (names.length > 0 && !alone)
      reading.notes.push(`${code} was also read as missing among the categories of ${listed(names, 20)}.`);
  }
  const located = words.filter((text) => markers.includes(text)).slice(0, 6);
  const others = markers.filter((text) => !located.includes(text));
  if (others.length > 0) reading.notes.push(`Read as missing: ${listed(others)}.`);
  for (const word of located) {
    const names = columns.filter((column) => column.markers.includes(word)).map(({ name }) => name);
    reading.notes.push(`${quoted(word)} was read as missing in ${listed(names, 20)}.`);
  }
  if (decimal === "," && !reading.options.decimal) reading.notes.push("Numbers were read with a decimal comma.");
  return { columns, decimal };
}
