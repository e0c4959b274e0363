/** Sets of columns that may hold a formula, each small enough to have complete rows though the table has gaps. */
import { dot } from "../../../numeric/cholesky.ts";
import { deviation, mean, range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";

export interface ColumnSet {
  /** Ascending. */
  columns: number[];
  rows: number[];
}

/** Complete rows beyond the number of columns, without which any column is a combination of the others. */
const SPARE_ROWS = 12;
const WIDEST = { neighbours: 128, correlated: 10 };
const CORRELATED = { rows: 128, reach: 100, least: 0.25 };

function presence(values: Float64Array): Uint32Array {
  const bits = new Uint32Array(Math.ceil(values.length / 32));
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) bits[row >> 5] |= 1 << (row & 31);
  return bits;
}

function countBits(bits: Uint32Array): number {
  let count = 0;
  for (let word of bits) {
    word -= (word >>> 1) & 0x55555555;
    word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
    count += Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** Takes the candidates in turn while rows remain. One that would cost most of them is passed over. */
function gather(candidates: number[], present: Uint32Array[], most: number): ColumnSet {
  const columns = [candidates[0]];
  let complete = present[candidates[0]];
  let count = countBits(complete);
  for (const candidate of candidates.slice(1)) {
    const both = complete.map((word, at) => word & present[candidate][at]);
    const left = countBits(both);
    if (left <= columns.length + SPARE_ROWS && left < count / 2) continue;
    if (left <= columns.length + SPARE_ROWS || columns.length === most) break;
    columns.push(candidate);
    [complete, count] = [both, left];
  }
  const rows: number[] = [];
  for (let at = 0; at < complete.length; at++)
    for (let rest = complete[at]; rest; rest &= rest - 1) rows.push(32 * at + 31 - Math.clz32(rest & -rest));
  return { columns: columns.sort((a, b) => a - b), rows };
}

/** Neighbours in the file first, and then each column with those most like it. */
export function* columnSets(columns: Float64Array[]): Generator<ColumnSet> {
  const present = columns.map(presence);
  const all = range(columns.length);
  for (let start = 0; start < columns.length - 1; ) {
    const set = gather(all.slice(start, start + 2 * WIDEST.neighbours), present, WIDEST.neighbours);
    yield set;
    if (set.columns.length === columns.length) return;
    start += Math.max(1, Math.floor(set.columns.length / 3));
  }
  const scores = columns.map((values) => {
    const sample = Float64Array.from(thin(values, CORRELATED.rows));
    const centre = mean(sample);
    const centred = sample.map((value) => value - centre || 0);
    const spread = deviation(centred);
    return centred.map((value) => value / spread || 0);
  });
  for (const target of all) {
    const near = all.slice(Math.max(0, target - CORRELATED.reach), target + CORRELATED.reach);
    const rows = scores[target].length;
    const alike = near
      .map((other) => ({ other, likeness: Math.abs(dot(scores[target], 0, scores[other], 0, rows)) / rows }))
      .filter(({ other, likeness }) => other !== target && likeness > CORRELATED.least)
      .sort((a, b) => b.likeness - a.likeness);
    if (alike.length > 0) yield gather([target, ...alike.map(({ other }) => other)], present, WIDEST.correlated);
  }
}
