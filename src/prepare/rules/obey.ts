/** Rules on the way out: every draw, and the table of point values, is made to obey them as it will be written. */
import { deviation } from "../../numeric/summary.ts";
import { type Draws, drawsAt, positionOf } from "../../table/draws.ts";
import { askedRows, type Question } from "../stage.ts";
import { byKind } from "./kinds.ts";
import type { Sheet } from "./sheet.ts";
import { deduced, type Rulebook } from "./stage.ts";

const MOST_ROUNDS = 10;

export class Enforcer {
  readonly sheet: Sheet;
  /** Per cell, the value that the rules settle without any draw, or NaN. */
  private readonly settled: Float64Array;

  /** `draws` tell how far each cell may be moved. */
  constructor(
    private readonly book: Rulebook,
    private readonly question: Question,
    draws: Draws,
  ) {
    const { data, cells } = question;
    const sheet = deduced(book, data);
    this.settled = Float64Array.from(cells, (cell) => sheet.values[cell]);
    sheet.drawn = askedRows({ data, cells: cells.filter((cell) => Number.isNaN(sheet.values[cell])) });
    const spreads = data.features.map(({ name }) => book.columns.find((column) => column.name === name)?.spread || 1);
    const doubts = new Float64Array(cells.length);
    sheet.doubt = (row, feature) => {
      const position = positionOf(cells, row * sheet.width + feature);
      // A few draws may agree by chance, and one always does.
      doubts[position] ||= Math.hypot(deviation(drawsAt(draws, position)), (0.1 * spreads[feature]) / draws.count);
      return doubts[position];
    };
    this.sheet = sheet;
  }

  /** Changes one value of each cell in place: those at `offset`, `offset + stride` and so on. */
  enforce(values: Float64Array, offset = 0, stride = 1): void {
    const { sheet, settled } = this;
    const { cells } = this.question;
    cells.forEach((cell, position) => {
      if (!Number.isNaN(settled[position])) return;
      sheet.values[cell] = sheet.settled(cell % sheet.width, values[offset + position * stride]);
      sheet.open[cell] = 1;
    });
    for (let [round, moves] = [0, -1]; round < MOST_ROUNDS && moves < sheet.moves; round++) {
      moves = sheet.moves;
      for (const [kind, own] of byKind(this.book.rules)) kind.enforce?.(own, sheet, round);
    }
    cells.forEach((cell, position) => {
      values[offset + position * stride] = sheet.values[cell];
    });
  }

  /** Per column, how many of the draws lie beyond its floor or ceiling. Whole numbers are rounded first. */
  breaches({ cells, count, values }: Draws): number[] {
    const { domains, data } = this.sheet;
    const breaches = domains.map(() => 0);
    cells.forEach((cell, position) => {
      const feature = cell % domains.length;
      const { low, high, period } = domains[feature];
      if (period || (low === -Infinity && high === Infinity)) return;
      for (let at = position * count; at < (position + 1) * count; at++) {
        const value = data.features[feature].kind === "integer" ? Math.round(values[at]) : values[at];
        if (value < low || value > high) breaches[feature]++;
      }
    });
    return breaches;
  }
}
