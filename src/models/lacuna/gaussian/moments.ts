/** The second moments of the windows at every offset, summed by lag, since neighbouring windows share most rows. */
import type { Banded } from "../../../numeric/banded.ts";
import { addCrossProducts } from "../../../numeric/cross-products.ts";

export interface Uncertainty {
  gaps: Int32Array;
  covariance: Banded;
}

export class WindowMoments {
  private windows = 0;
  /** [width, window * width]: products of a row's cells with those of itself and the rows after it. */
  private readonly total: Float64Array;
  /** The same, one table for each of a stretch's first rows and each of its last, which only some windows hold. */
  private readonly heads: Float64Array[];
  private readonly tails: Float64Array[];

  constructor(
    private readonly window: number,
    private readonly width: number,
  ) {
    const table = (): Float64Array => new Float64Array(width * window * width);
    this.total = table();
    this.heads = Array.from({ length: window }, table);
    this.tails = Array.from({ length: window }, table);
  }

  /** Adds a centred stretch of at least `window` rows, whose gaps hold their expected values. */
  add(filled: Float64Array, uncertainty?: Uncertainty): void {
    const { window, width } = this;
    const rows = filled.length / width;
    const span = window * width;
    const products = new Float64Array(span);
    // These rows are in no head or tail, so their products are summed in one go.
    const [from, to] = [window - 1, Math.max(rows - 2 * window + 2, window - 1)];
    addCrossProducts(this.total, filled.subarray(from * width), width, span, to - from);
    let gap = 0;
    this.windows += rows - window + 1;
    for (let cell = 0; cell < filled.length; cell++) {
      const row = Math.floor(cell / width);
      const first = row * width;
      const into = (cell - first) * span;
      const plain = row >= from && row < to;
      const length = plain ? 0 : Math.min(span, filled.length - first);
      const value = filled[cell];
      for (let j = 0; j < length; j++) products[j] = value * filled[first + j];
      if (uncertainty?.gaps[gap] === cell) {
        const { offsets, entries } = uncertainty.covariance;
        const [sums, shift] = plain ? [this.total, into - first] : [products, -first];
        for (let at = offsets[gap], other = gap; at < offsets[gap + 1]; at++)
          sums[uncertainty.gaps[other++] + shift] += entries[at];
        gap++;
      }
      for (let j = 0; j < length; j++) this.total[into + j] += products[j];
      if (row < window - 1) for (let j = 0; j < length; j++) this.heads[row][into + j] += products[j];
      for (let j = Math.max(rows - window + 1 - row, 0) * width; j < length; j++) {
        this.tails[rows - 1 - row - Math.floor(j / width)][into + j] += products[j];
      }
    }
  }

  covariance(): Float64Array {
    const { window, width } = this;
    const size = window * width;
    const [heads, tails] = [this.heads, this.tails].map(sumsBefore);
    const covariance = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      const row = Math.floor(i / width);
      for (let j = i; j < size; j++) {
        const at = (i % width) * size + j - row * width;
        const sum = this.total[at] - heads[row][at] - tails[window - 1 - Math.floor(j / width)][at];
        covariance[i * size + j] = sum / this.windows;
        covariance[j * size + i] = sum / this.windows;
      }
    }
    return covariance;
  }
}

function sumsBefore(tables: Float64Array[]): Float64Array[] {
  const sums = [new Float64Array(tables[0].length)];
  for (const table of tables) sums.push(sums[sums.length - 1].map((sum, at) => sum + table[at]));
  return sums;
}
