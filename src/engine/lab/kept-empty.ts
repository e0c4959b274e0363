/** What the Audit view shows of the gaps that stay empty. */

import { type KeptEmptyColumn, keptEmptyColumns } from "../../audit/kept-empty.ts";
import { pointAt, positionOf } from "../../table/draws.ts";
import { isKeptEmpty } from "../../table/kept-empty.ts";
import { rowLabel } from "../../table/row-label.ts";
import { overruled, type Ruling } from "../../table/rulings.ts";
import type { FinishedRun } from "../results/record.ts";
import { takeawayOf } from "../run/perform.ts";

export interface GapState {
  row: number;
  label: string;
  /** What it is filled with, unless it is kept empty. */
  value: number;
  proposed: boolean;
  kept: boolean;
}

export interface KeptEmptyReview {
  columns: KeptEmptyColumn[];
  rulings: Ruling[];
  /** The first of one column's own gaps. */
  column: string;
  gaps: GapState[];
}

export function reviewOf({ outcome, truth }: FinishedRun, column: string, count: number): KeptEmptyReview {
  const { main, rulings = [] } = outcome;
  const { data, draws } = takeawayOf(outcome);
  const width = data.features.length;
  const feature = data.features.findIndex(({ name }) => name === column);
  const final = overruled(data, draws, rulings);
  const own = draws.cells.filter((cell) => cell % width === feature && Number.isNaN((truth ?? data).values[cell]));
  const gaps = Array.from(own.subarray(0, count), (cell): GapState => {
    const row = Math.floor(cell / width);
    const value = pointAt(draws, positionOf(draws.cells, cell), data.features[feature]);
    return {
      row,
      label: rowLabel(data, row),
      value,
      proposed: isKeptEmpty(draws, cell),
      kept: isKeptEmpty(final, cell),
    };
  });
  return { columns: keptEmptyColumns(main.data, truth, main.draws, rulings) ?? [], rulings, column, gaps };
}
