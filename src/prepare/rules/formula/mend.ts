/** Makes a row obey its formulas. Each drawn value gives way in proportion to its own doubt. */
import { clamp } from "../../../numeric/summary.ts";
import type { Sheet } from "../sheet.ts";
import { type Formula, holds, solved } from "./equation.ts";

export interface Placed {
  formula: Formula;
  features: number[];
}

/** How many steps of a coarse factor are tried, to find one that divides a known product. */
const DIVISORS = 60;

function valuesIn({ features }: Placed, sheet: Sheet, row: number): number[] {
  return features.map((feature) => sheet.at(row, feature));
}

/** Moves `values` onto the formula by weighted least squares, which is how independent normal draws are conditioned. */
function share({ product, weights, constant }: Formula, values: number[], doubts: number[], rooms: number[][]): void {
  const signed = [-1, ...weights];
  const [into, back] = product ? [Math.log, Math.exp] : [Number, Number];
  const give = doubts.map((doubt, at) => (product ? doubt / (values[at] + doubt) : doubt) ** 2);
  // A value that reaches the end of its room stays there, and the others take what is left.
  for (let stopped = true; stopped; ) {
    const miss = signed.reduce((sum, weight, at) => sum + weight * into(values[at]), into(constant));
    const total = signed.reduce((sum, weight, at) => sum + weight * weight * give[at], 0);
    if (!Number.isFinite(miss / total)) return;
    stopped = false;
    for (const at of values.keys()) {
      if (give[at] === 0) continue;
      const moved = back(into(values[at]) - (miss * signed[at] * give[at]) / total);
      values[at] = clamp(moved, rooms[at][0], rooms[at][1]);
      if (values[at] === moved) continue;
      give[at] = 0;
      stopped = true;
    }
  }
}

function mend(placed: Placed, sheet: Sheet, row: number, free: number[], round: number): void {
  const { formula, features } = placed;
  const values = valuesIn(placed, sheet, row);
  if (values.some(Number.isNaN) || (round > 0 && holds(formula, values))) return;
  const fixed = (other: number): boolean =>
    round > 0 ? !free.includes(features.indexOf(other)) : !sheet.isOpen(row, other);
  const rooms = features.map((feature) => sheet.room(row, feature, fixed));
  const write = (at: number, value: number): void => {
    if (Number.isFinite(value)) values[at] = sheet.settled(features[at], value, ...rooms[at]);
  };
  if (formula.product && !free.includes(0) && values[0] > 0) {
    for (const at of free) if (values[at] <= 0) values[at] = sheet.step(features[at], sheet.doubt(row, features[at]));
  }
  // Later rounds leave the terms to the other rules, if the result can follow them.
  if (round === 0 || !free.includes(0)) {
    const doubts = features.map((feature, at) => (free.includes(at) ? sheet.doubt(row, feature) : 0));
    share(formula, values, doubts, rooms);
  }
  for (const at of free) write(at, values[at]);
  // What rounding leaves goes to the result, or else to the term that is written most finely.
  const grain = (at: number): number =>
    at === 0 ? 0 : sheet.step(features[at]) * Math.abs(formula.weights[at - 1] / (formula.product ? values[at] : 1));
  const finest = free.toSorted((a, b) => grain(a) - grain(b));
  for (const at of finest) {
    write(at, solved(formula, values, at));
    if (holds(formula, values)) break;
  }
  const [fine, coarse] = [finest[0], finest[finest.length - 1]];
  if (fine !== coarse && !holds(formula, values)) {
    const before = [...values];
    for (let tries = 2; tries < 2 * DIVISORS && !holds(formula, values); tries++) {
      write(coarse, before[coarse] + (-1) ** tries * (tries >> 1) * sheet.step(features[coarse]));
      write(fine, solved(formula, values, fine));
    }
    if (!holds(formula, values)) for (const at of free) values[at] = before[at];
  }
  for (const at of free) sheet.set(row, features[at], values[at]);
}

/** Formulas that share columns are taken in turn, the one with least freedom first, and each settles its cells. */
export function mendRow(all: Placed[], sheet: Sheet, row: number, round: number): void {
  const settled = new Set<number>();
  const freeIn = ({ features }: Placed): number[] =>
    [...features.keys()].filter((at) => sheet.isOpen(row, features[at]) && !settled.has(features[at]));
  for (let waiting = all; waiting.length > 0; ) {
    const loose = waiting.map((placed) => ({ placed, free: freeIn(placed) })).filter(({ free }) => free.length > 0);
    if (loose.length === 0) return;
    // A known result limits its terms, so it goes before one that can still follow them.
    const freedom = ({ free }: (typeof loose)[number]): number =>
      free.length === 1 ? 0 : free.length + (free.includes(0) ? 1000 : 0);
    const next = loose.reduce((best, each) => (freedom(each) < freedom(best) ? each : best));
    mend(next.placed, sheet, row, next.free, round);
    for (const at of next.free) settled.add(next.placed.features[at]);
    waiting = loose.filter((each) => each !== next).map(({ placed }) => placed);
  }
}

/** Writes the gap that is the only one in its formula. */
export function deduceRow(placed: Placed, sheet: Sheet, row: number): void {
  let gap = -1;
  for (let at = 0; at < placed.features.length; at++) {
    if (!Number.isNaN(sheet.at(row, placed.features[at]))) continue;
    if (gap >= 0) return;
    gap = at;
  }
  if (gap < 0) return;
  const value = solved(placed.formula, valuesIn(placed, sheet, row), gap);
  const feature = placed.features[gap];
  if (Number.isFinite(value)) sheet.set(row, feature, value, ...sheet.room(row, feature, () => true));
}
