import { bareField, type Grid, lineOf } from "../grid/grid.ts";
import type { DecimalMark } from "../options.ts";
import type { Column, Layout, Reading } from "../table.ts";
import { listed, quoted } from "../wording.ts";
import { readContent } from "./column.ts";
import { type Numbers, readNumbers } from "./numbers.ts";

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

export function readColumns(grid: Grid, layout: Layout, reading: Reading): { columns: Column[]; decimal: DecimalMark } {
  const readings = layout.names.map((_, index) =>
    readingsOf(columnTexts(grid, layout, index), reading.options.decimal),
  );
  const decimal = fileMark(readings, grid, layout, reading);
  const columns = layout.names.map((name, index): Column => {
    const numbers = readings[index].find(({ style }) => style.mark === decimal) ?? readings[index][0];
    if (!numbers.marked) numbers.style.mark = decimal;
    const content = readContent(
      { name, texts: () => columnTexts(grid, layout, index), lineOf: (row) => lineOf(grid, layout.records[row]) },
      numbers,
      reading,
    );
    const unit =
      layout.unitTexts[index]?.replace(/^-$/, "") || (content.style?.prefix || content.style?.suffix)?.trim();
    const missing = content.values.reduce((count, value) => count + +Number.isNaN(value), 0);
    return { name, index, ...(unit && { unit }), ...content, role: "value", reason: "", missing };
  });
  const markers = [...new Set(columns.flatMap((column) => column.markers))];
  if (markers.length > 0) reading.notes.push(`Read as missing: ${listed(markers)}.`);
  if (decimal === "," && !reading.options.decimal) reading.notes.push("Numbers were read with a decimal comma.");
  return { columns, decimal };
}
