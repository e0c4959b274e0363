/** What the Result view asks of a run that has its answer. */
import type { GapList } from "../../audit/gap-list.ts";
import { range } from "../../numeric/summary.ts";
import type { Filled } from "../../table/filled.ts";
import type { OutputSheet, SheetCell, SheetColumn } from "../../table/output/sheet.ts";
import { outputSheet, type WriteOptions } from "../../table/write.ts";
import { outcomeSheet } from "../results/export.ts";
import { filledBacktests, filledResult, gapsOfResult } from "../results/takeaway.ts";
import type { Outcome } from "../run/perform.ts";
import type { Yardstick } from "../run/yardstick.ts";
import type { OpenSource } from "../source.ts";

export interface RunResult {
  filled: Filled;
  /** For an imputation. */
  gaps: GapList | null;
  /** For a forecast that was scored. */
  backtests: Filled | null;
}

export interface SheetOrder {
  /** The export's own; null for the file as it came. */
  options: WriteOptions | null;
  /** Leaves out the lines in which nothing was drawn. */
  drawnOnly: boolean;
}

export interface SheetShape {
  columns: SheetColumn[];
  /** Those that are shown, and all that the output has. */
  lines: number;
  allLines: number;
}

export interface SheetLine {
  /** Its place in the whole output, from 0. */
  line: number;
  cells: SheetCell[];
}

export function resultOf({ data }: OpenSource, outcome: Outcome, yardstick: () => Yardstick): RunResult {
  const filled = filledResult(data, outcome);
  const gaps = outcome.experiment.task === "impute" ? gapsOfResult(filled, outcome, yardstick()) : null;
  return { filled, gaps, backtests: filledBacktests(data, outcome) };
}

/** The buffers that a result has to itself, which can be handed over. */
export function buffersOf({ filled, gaps, backtests }: RunResult): ArrayBuffer[] {
  const parts = [...filled.columns, ...(backtests?.columns ?? []), gaps ?? {}, gaps?.orders ?? {}];
  return parts.flatMap((part) =>
    Object.values(part).flatMap((own) => (ArrayBuffer.isView(own) ? [own.buffer as ArrayBuffer] : [])),
  );
}

/** An output, or some of its lines, for a grid that asks only for what is in sight. */
export class SheetView {
  private readonly sheet: OutputSheet;
  private readonly shown: number[];

  constructor(source: OpenSource, outcome: Outcome, { options, drawnOnly }: SheetOrder) {
    const nothing = { cells: new Int32Array(), count: 1, values: new Float64Array() };
    this.sheet = options
      ? outcomeSheet(source, outcome, options)
      : outputSheet(source.table, source.data, nothing, { task: "impute" });
    const all = range(this.sheet.lines);
    this.shown = drawnOnly ? all.filter(this.sheet.isDrawn) : all;
  }

  shape(): SheetShape {
    return { columns: this.sheet.columns, lines: this.shown.length, allLines: this.sheet.lines };
  }

  lines(from: number, count: number, [left, right]: [number, number]): SheetLine[] {
    return this.shown
      .slice(from, from + count)
      .map((line) => ({ line, cells: this.sheet.cellsOf(line).slice(left, right) }));
  }

  /** Among the lines shown; null if it is in none. */
  placeOf(cell: number): { row: number; column: number } | null {
    const place = this.sheet.placeOf(cell);
    const row = place ? this.shown.indexOf(place.line) : -1;
    return place && row >= 0 ? { row, column: place.column } : null;
  }
}
