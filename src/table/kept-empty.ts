/** The third state of a cell, beside observed and filled: meaningfully missing, and so kept empty. */
import { LacunaError } from "../errors.ts";
import { suggestion } from "../suggest.ts";
import type { Dataset } from "./dataset.ts";
import { type Draws, positionOf, selectDraws } from "./draws.ts";

/** The user's word on a column's gaps, or on one of them. A ruling on a cell outranks one on its column. */
export interface Ruling {
  column: string;
  /** Of the data set, from 0. */
  row?: number;
  keepEmpty: boolean;
}

export function isKeptEmpty({ keptEmpty }: Draws, cell: number): boolean {
  return keptEmpty !== undefined && positionOf(keptEmpty, cell) >= 0;
}

export function checkRulings(data: Dataset, rulings: readonly Ruling[]): void {
  const names = data.features.map(({ name }) => name);
  for (const { column, row } of rulings) {
    const feature = names.indexOf(column);
    if (feature < 0) throw new LacunaError(`There is no modelled column "${column}"; ${suggestion(column, names)}`);
    if (row === undefined) continue;
    if (!(Number.isInteger(row) && row >= 0 && row < data.rows))
      throw new LacunaError(`There is no row ${row + 1}; the table has rows 1 to ${data.rows}.`);
    if (!Number.isNaN(data.values[row * names.length + feature]))
      throw new LacunaError(`"${column}" has a value in row ${row + 1}; only a gap can be filled or kept empty.`);
  }
}

/** The draws with the user's rulings laid over the model's judgement. Of two on the same cells, the later holds. */
export function overruled(data: Dataset, draws: Draws, rulings: readonly Ruling[] = []): Draws {
  if (rulings.length === 0) return draws;
  checkRulings(data, rulings);
  const width = data.features.length;
  const [byFeature, byCell] = [new Map<number, boolean>(), new Map<number, boolean>()];
  for (const { column, row, keepEmpty } of rulings) {
    const feature = data.features.findIndex(({ name }) => name === column);
    if (row === undefined) byFeature.set(feature, keepEmpty);
    else byCell.set(row * width + feature, keepEmpty);
  }
  const kept = (cell: number): boolean => byCell.get(cell) ?? byFeature.get(cell % width) ?? isKeptEmpty(draws, cell);
  return { ...draws, keptEmpty: draws.cells.filter(kept) };
}

/** The draws of the cells that get a value. */
export function filledOnly(draws: Draws): Draws {
  return draws.keptEmpty?.length ? selectDraws(draws, (cell) => !isKeptEmpty(draws, cell)) : draws;
}
