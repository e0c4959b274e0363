/** The user's last word on cells: keep them empty, fill them after all, type a value, choose a draw, or have them refilled. */
import { LacunaError } from "../errors.ts";
import { suggestion } from "../suggest.ts";
import type { Dataset } from "./dataset.ts";
import { type Draws, drawsAt, EDITS, type Edit, overlaid, positionOf } from "./draws.ts";
import { isKeptEmpty } from "./kept-empty.ts";

/** One on some rows outranks one on long gaps, which outranks one on a column. Among equals the later holds. */
export interface Ruling {
  /** Absent only with `longerThan`, which goes for every column. */
  column?: string;
  /** The first row, of the data set and from 0, and how many there are if more than one. */
  row?: number;
  rows?: number;
  /** It concerns the gaps of more than so many rows. */
  longerThan?: number;
  keepEmpty: boolean;
  /** Written in place of the fill, or of the file's own value. A category goes by its name. */
  value?: number | string;
  /** The draw, from 0, that stands for the others. */
  draw?: number;
  /** The file's values there are wrong, and are drawn as if they were gaps. */
  refill?: boolean;
  /** The one fit that it concerns, by its `fitKey`. Otherwise it holds for every model. */
  fit?: string;
}

/** Rows `start` to `end` - 1 of one feature. */
export interface Stretch {
  feature: number;
  start: number;
  end: number;
}

function featureOf({ features }: Dataset, column: string | undefined): number {
  return features.findIndex(({ name }) => name === column);
}

function cellsOf(data: Dataset, { column, row, rows = 1 }: Ruling): number[] {
  const feature = featureOf(data, column);
  if (feature < 0 || row === undefined) return [];
  return Array.from(
    { length: Math.min(rows, data.rows - row) },
    (_, at) => (row + at) * data.features.length + feature,
  );
}

export function checkRulings(data: Dataset, rulings: readonly Ruling[]): void {
  const names = data.features.map(({ name }) => name);
  for (const { column, row } of rulings) {
    if (column !== undefined && !names.includes(column))
      throw new LacunaError(`There is no modelled column "${column}"; ${suggestion(column, names)}`);
    if (row !== undefined && !(Number.isInteger(row) && row >= 0 && row < data.rows))
      throw new LacunaError(`There is no row ${row + 1}; the table has rows 1 to ${data.rows}.`);
  }
}

/** The rulings with nothing said of these rows. One that reaches beyond them keeps its other rows. */
export function withdrawn(rulings: readonly Ruling[], column: string, start: number, end: number): Ruling[] {
  return rulings.flatMap((ruling) => {
    const { row, rows = 1 } = ruling;
    if (ruling.column !== column || row === undefined || row >= end || row + rows <= start) return [ruling];
    const parts = [
      { ...ruling, rows: start - row },
      { ...ruling, row: end, rows: row + rows - end },
    ];
    return parts.filter((part) => part.rows > 0);
  });
}

/** The cells that have a value in `file` and are to be drawn all the same, ascending. */
export function refilledCells(file: Dataset, rulings: readonly Ruling[]): Int32Array {
  const marked = rulings.flatMap((ruling) => (ruling.refill ? cellsOf(file, ruling) : []));
  return Int32Array.from(new Set(marked.filter((cell) => !Number.isNaN(file.values[cell])))).sort();
}

function lastWords(data: Dataset, rulings: readonly Ruling[]): Map<number, Ruling> {
  const words = new Map<number, Ruling>();
  for (const ruling of rulings) for (const cell of cellsOf(data, ruling)) words.set(cell, ruling);
  return words;
}

/** The draws with what the user typed or chose as their point values. A typed value is every draw of its cell. */
export function edited(file: Dataset, draws: Draws, rulings: readonly Ruling[]): Draws {
  const marks: Record<Edit, number[]> = { typed: [], chosen: [], refilled: [] };
  const changes: { cell: number; point: number; values: Float64Array }[] = [];
  for (const [cell, { value, draw }] of [...lastWords(file, rulings)].sort(([a], [b]) => a - b)) {
    const { categories } = file.features[cell % file.features.length];
    const typed = typeof value === "string" ? categories?.indexOf(value) : value;
    const position = positionOf(draws.cells, cell);
    if (typed !== undefined && !(categories && typed < 0)) {
      changes.push({ cell, point: typed, values: new Float64Array(draws.count).fill(typed) });
      marks.typed.push(cell);
    } else if (draw !== undefined && draw < draws.count && position >= 0) {
      changes.push({ cell, point: drawsAt(draws, position)[draw], values: drawsAt(draws, position) });
      marks.chosen.push(cell);
    }
  }
  marks.refilled = [...refilledCells(file, rulings)].filter((cell) => positionOf(draws.cells, cell) >= 0);
  const made = EDITS.filter((edit) => marks[edit].length > 0);
  if (made.length === 0) return draws;
  const values = new Float64Array(changes.length * draws.count);
  for (const [at, change] of changes.entries()) values.set(change.values, at * draws.count);
  const over = {
    cells: Int32Array.from(changes, ({ cell }) => cell),
    count: draws.count,
    values,
    point: Float64Array.from(changes, ({ point }) => point),
  };
  return {
    ...overlaid(draws, over),
    edits: Object.fromEntries(made.map((edit) => [edit, Int32Array.from(marks[edit])])),
  };
}

/** Marks the cells of the file's gaps that have more than `rows` rows. */
function inLongGaps(file: Dataset, rows: number): Uint8Array {
  const width = file.features.length;
  const long = new Uint8Array(file.values.length);
  for (const { start, end } of file.groups) {
    for (let feature = 0; feature < width; feature++) {
      for (let row = start, since = start; row <= end; row++) {
        if (row < end && Number.isNaN(file.values[row * width + feature])) continue;
        if (row - since > rows) for (let at = since; at < row; at++) long[at * width + feature] = 1;
        since = row + 1;
      }
    }
  }
  return long;
}

/** The longest gap that is still filled, if the user has set one. */
export function maxGapOf(rulings: readonly Ruling[]): number | undefined {
  return rulings.findLast(({ longerThan }) => longerThan !== undefined)?.longerThan;
}

/** The draws with the user's word on what stays empty laid over the model's. `file` has no cells hidden. */
export function overruled(file: Dataset, draws: Draws, rulings: readonly Ruling[] = []): Draws {
  if (rulings.length === 0) return draws;
  const width = file.features.length;
  const byCell = lastWords(file, rulings);
  const byFeature = new Map(
    rulings.filter(({ row }) => row === undefined).map(({ column, keepEmpty }) => [featureOf(file, column), keepEmpty]),
  );
  const most = maxGapOf(rulings);
  const long = most === undefined ? null : inLongGaps(file, most);
  const keptEmpty = draws.cells.filter(
    (cell) =>
      byCell.get(cell)?.keepEmpty ?? (long?.[cell] === 1 || (byFeature.get(cell % width) ?? isKeptEmpty(draws, cell))),
  );
  return keptEmpty.length > 0 || draws.keptEmpty ? { ...draws, keptEmpty } : draws;
}
