/**
 * A window's covariance, read as a process: each row is Gaussian given the `window` - 1 rows before it. A series of any
 * length then has a banded precision matrix, so its gaps are drawn jointly, with no joins between windows.
 */
import { cholesky, invertLower } from "../../../numeric/cholesky.ts";
import { addCrossProducts } from "../../../numeric/cross-products.ts";

const MOST_KEPT_ROWS = 4000;

export class GaussianProcess {
  private readonly size: number;
  /** The inverse Cholesky factor of the covariance. Block row p turns row p and those before it into white noise. */
  private readonly whitener: Float64Array;
  /** Running sums, along block diagonals, of what one full window adds to the precision. */
  private readonly steady: Float64Array;
  private readonly openings = new Map<number, Float64Array>();
  private readonly rows = new Map<number, Float64Array>();

  /** `covariance` is that of `window` rows of `width` columns, flattened row by row. */
  constructor(
    covariance: Float64Array,
    readonly window: number,
    readonly width: number,
    readonly lambda: number,
  ) {
    const size = window * width;
    const regular = covariance.slice();
    for (let at = 0; at < size; at++) regular[at * (size + 1)] += lambda;
    this.size = size;
    this.whitener = invertLower(cholesky(regular, size), size);
    this.steady = this.gram(size - width, size);
    for (let i = width; i < size; i++) {
      for (let j = width; j < size; j++) this.steady[i * size + j] += this.steady[(i - width) * size + j - width];
    }
  }

  /** The precision between one cell and all cells from `window` - 1 rows before it to as many after, in `rows` rows. */
  precisionRow(row: number, column: number, rows: number): Float64Array {
    // It depends only on how near the cell is to either end, and many short series ask for the same ones.
    const before = Math.min(row, this.window - 1);
    const after = Math.min(rows - 1 - row, this.window - 1);
    const key = (before * this.window + after) * this.width + column;
    const known = this.rows.get(key);
    if (known) return known;
    const built = this.buildRow(row, column, rows);
    if (this.rows.size < MOST_KEPT_ROWS || before + after === 2 * this.window - 2) this.rows.set(key, built);
    return built;
  }

  private buildRow(row: number, column: number, rows: number): Float64Array {
    const { width, size, steady } = this;
    const reach = this.window - 1;
    const result = new Float64Array((2 * reach + 1) * width);
    for (let other = Math.max(row - reach, 0); other <= Math.min(row + reach, rows - 1); other++) {
      const into = (other - row + reach) * width;
      const add = (table: Float64Array, shift: number, sign: number): void => {
        const from = ((row + shift) * width + column) * size + (other + shift) * width;
        for (let j = 0; j < width; j++) result[into + j] += sign * table[from + j];
      };
      // The full windows that hold both rows end at rows `first` to `last`.
      const first = Math.max(row, other, reach);
      const last = Math.min(row + reach, other + reach, rows - 1);
      if (first <= last) add(steady, reach - first, 1);
      if (first <= last && last < Math.min(row, other) + reach) add(steady, reach - last - 1, -1);
      if (Math.max(row, other) < reach) add(this.opening(Math.min(reach, rows)), 0, 1);
    }
    return result;
  }

  /** What a series' first rows add to the precision, having less than a full window behind them. */
  private opening(rows: number): Float64Array {
    const table = this.openings.get(rows) ?? this.gram(0, rows * this.width);
    this.openings.set(rows, table);
    return table;
  }

  private gram(from: number, to: number): Float64Array {
    const { size, whitener } = this;
    const sum = new Float64Array(size * size);
    addCrossProducts(sum, whitener.subarray(from * size), size, size, to - from);
    return sum;
  }
}
