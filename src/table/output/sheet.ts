/** An output as a grid of texts, any part of which can be read without writing the whole. */
import { range } from "../../numeric/summary.ts";
import { positionOf } from "../draws.ts";
import { unquote } from "../grid/grid.ts";
import type { Result } from "./across.ts";
import { featureFinder } from "./cells.ts";
import { neutralised } from "./formulas.ts";
import type { Plan } from "./plan.ts";
import { type RenderOptions, renderCells } from "./render.ts";

export interface SheetColumn {
  name: string;
  numeric: boolean;
  /** The most characters in its first and last lines. */
  letters: number;
}

export interface SheetCell {
  text: string;
  /** The cell of the data set that it holds, or -1. */
  cell: number;
}

export interface OutputSheet {
  columns: SheetColumn[];
  lines: number;
  cellsOf(line: number): SheetCell[];
  /** Whether anything in the line was drawn. */
  isDrawn(line: number): boolean;
  /** Null for a cell that the output leaves out. */
  placeOf(cell: number): { line: number; column: number } | null;
}

const SAMPLED_LINES = 20;

export function sheetOf(laid: Result & { plan: Plan }, options: RenderOptions): OutputSheet {
  const { table, data, draws, plan, origin } = laid;
  const { extras, fieldsOf } = renderCells(table, data, draws, plan, options);
  const featureAt = featureFinder(table);
  const width = data.features.length;
  const cellAt = (line: number, column: number): number => {
    const row = plan.rows[line];
    const feature = column < table.columns.length ? featureAt(row, column) : -1;
    return feature < 0 || row.row < 0 ? -1 : row.row * width + feature;
  };
  const cellsOf = (line: number): SheetCell[] =>
    fieldsOf(plan.rows[line]).map((field, column) => {
      const cell = cellAt(line, column);
      return { text: neutralised(unquote(field).trim()), cell: origin && cell >= 0 ? origin[cell] : cell };
    });
  const lines = plan.rows.length;
  const sample = range(Math.min(lines, SAMPLED_LINES)).flatMap((line) => [cellsOf(line), cellsOf(lines - 1 - line)]);
  const heads = [
    ...table.columns.map(({ name, kind }) => ({ name, numeric: kind === "number" || kind === "integer" })),
    ...extras.map(({ name }) => ({ name, numeric: true })),
  ];
  return {
    columns: heads.map((head, at) => ({ ...head, letters: Math.max(0, ...sample.map((own) => own[at].text.length)) })),
    lines,
    cellsOf,
    isDrawn: (line) => table.columns.some(({ index }) => positionOf(draws.cells, cellAt(line, index)) >= 0),
    placeOf(sought): ReturnType<OutputSheet["placeOf"]> {
      const cell = origin ? origin.indexOf(sought) : sought;
      const line = plan.rows.findIndex(
        ({ row, feature }) => row === Math.floor(cell / width) && (!table.long || feature === cell % width),
      );
      return cell < 0 || line < 0
        ? null
        : { line, column: table.columns.findIndex((_, at) => cellAt(line, at) === cell) };
    },
  };
}
