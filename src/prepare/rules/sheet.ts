/** A table on which rules work. Whatever is written to it becomes a value that its column can hold, as written. */
import { clamp } from "../../numeric/summary.ts";
import type { Dataset } from "../../table/dataset.ts";

/** What one column can hold. */
export interface Domain {
  low: number;
  high: number;
  /** The decimals that the file writes, or null. Values are rounded to them if the column is `exact`. */
  decimals: number | null;
  /** It is whole, or a rule ties it to other values. */
  exact: boolean;
  /** For a column that wraps: the turn, which begins at `low`. */
  period: number;
  codes: number[] | null;
  /** The columns that it may not pass in its row, and whether it may meet them. */
  above: { feature: number; strict: boolean }[];
  below: { feature: number; strict: boolean }[];
}

export class Sheet {
  readonly width: number;
  readonly values: Float64Array;
  /** 1 where a cell was drawn and may still be moved. */
  readonly open: Uint8Array;
  readonly domains: Domain[];
  /** Per feature, the rows that were drawn, ascending. */
  drawn: number[][];
  /** How far a drawn cell may be moved, relative to others. */
  doubt: (row: number, feature: number) => number = () => 1;
  /** Counts the values changed, so that a caller knows when the rules are at rest. */
  moves = 0;
  private readonly places: Map<string, number>;

  constructor(
    readonly data: Dataset,
    decimals: (number | null)[],
  ) {
    this.width = data.features.length;
    this.values = data.values.slice();
    this.open = new Uint8Array(this.values.length);
    this.drawn = data.features.map(() => []);
    this.places = new Map(data.features.map(({ name }, feature) => [name, feature]));
    this.domains = data.features.map(({ kind }, feature) => ({
      low: -Infinity,
      high: Infinity,
      decimals: kind === "number" ? decimals[feature] : 0,
      exact: kind !== "number",
      period: 0,
      codes: null,
      above: [],
      below: [],
    }));
  }

  place(name: string): number {
    return this.places.get(name) ?? -1;
  }

  domain(name: string): Domain {
    return this.domains[this.place(name)];
  }

  at(row: number, feature: number): number {
    return this.values[row * this.width + feature];
  }

  isOpen(row: number, feature: number): boolean {
    return this.open[row * this.width + feature] === 1;
  }

  lock(row: number, feature: number): void {
    this.open[row * this.width + feature] = 0;
  }

  /** The least difference that the column can write. */
  step(feature: number, near = 1): number {
    const { decimals } = this.domains[feature];
    return decimals === null ? 1e-9 * Math.abs(near) || 1e-12 : 10 ** -decimals;
  }

  /** The ends of what a cell can hold, beside those neighbours in its row that `counts` as fixed. */
  room(row: number, feature: number, counts: (other: number) => boolean): [low: number, high: number] {
    let { low, high, above, below } = this.domains[feature];
    const edge = (other: number, strict: boolean, side: number): number =>
      counts(other)
        ? this.at(row, other) + side * Number(strict) * this.step(feature, this.at(row, other))
        : Number.NaN;
    for (const { feature: other, strict } of above) if (edge(other, strict, 1) > low) low = edge(other, strict, 1);
    for (const { feature: other, strict } of below) if (edge(other, strict, -1) < high) high = edge(other, strict, -1);
    return [low, high];
  }

  /** The value nearest to this one that the column can hold, between two further ends if there is one. */
  settled(feature: number, value: number, from = -Infinity, to = Infinity): number {
    const { low, high, decimals, exact, period, codes } = this.domains[feature];
    const scale = exact && decimals !== null ? 10 ** decimals : 0;
    const rounded = (unrounded: number): number => (scale ? Math.round(unrounded * scale) / scale + 0 : unrounded);
    if (period) return rounded(rounded(value) - period * Math.floor((rounded(value) - low) / period));
    let [least, most] = [clamp(from, low, high), clamp(to, low, high)];
    if (codes) {
      const distance = (code: number): number => Math.abs(code - value) + (code < least || code > most ? 1e12 : 0);
      return codes.reduce((best, code) => (distance(code) < distance(best) ? code : best));
    }
    // Rounding must not carry a value over an end.
    if (scale) [least, most] = [Math.ceil(least * scale - 1e-6) / scale + 0, Math.floor(most * scale + 1e-6) / scale];
    return clamp(rounded(value), least, most);
  }

  set(row: number, feature: number, value: number, from?: number, to?: number): void {
    const settled = this.settled(feature, value, from, to);
    if (settled === this.at(row, feature)) return;
    this.values[row * this.width + feature] = settled;
    this.moves++;
  }

  /** The rows in which any of these features was drawn, ascending. */
  rowsOf(features: number[]): Int32Array {
    const rows = Int32Array.from([...new Set(features)].flatMap((feature) => this.drawn[feature])).sort();
    return rows.filter((row, at) => row !== rows[at - 1]);
  }
}
