/** Predictors as sparse rows, so that a category costs one entry however many values it has. */
import type { Predictors } from "../../../numeric/forest/tree.ts";

/** Rarer values of a category share the intercept. */
const MOST_LEVELS = 40;

export interface Term {
  /** An index into the predictors, or -1 for the intercept. */
  predictor: number;
  category?: number;
}

/** Most frequent first. */
export function levelsOf(column: Float64Array): number[] {
  const counts = new Map<number, number>();
  for (const value of column) if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([value]) => value);
}

export class Design {
  /** The intercept, then each number, and each value of a category but the commonest. */
  readonly terms: Term[] = [{ predictor: -1 }];
  private readonly stride: number;
  private readonly places: (number | Map<number, number>)[];
  private readonly indices: Int32Array;
  private readonly values: Float64Array;

  constructor(
    readonly x: Predictors,
    readonly rows: number,
  ) {
    this.stride = x.columns.length + 1;
    this.places = x.columns.map((column, predictor) => {
      if (!x.categorical[predictor]) return this.terms.push({ predictor }) - 1;
      const levels = levelsOf(column).slice(1, MOST_LEVELS);
      return new Map(levels.map((category) => [category, this.terms.push({ predictor, category }) - 1]));
    });
    this.indices = new Int32Array(rows * this.stride);
    this.values = new Float64Array(rows * this.stride);
    for (let row = 0; row < rows; row++) this.refresh(row);
  }

  /** Reads a row's predictors as they stand now. */
  refresh(row: number): void {
    let at = row * this.stride;
    this.values[at++] = 1;
    for (let predictor = 0; predictor < this.places.length; predictor++, at++) {
      const place = this.places[predictor];
      const value = this.x.columns[predictor][row];
      this.indices[at] = typeof place === "number" ? place : (place.get(value) ?? 0);
      this.values[at] = typeof place === "number" ? value : Number(this.indices[at] > 0);
    }
  }

  dot(row: number, coefficients: Float64Array): number {
    const { indices, values, stride } = this;
    let sum = 0;
    for (let at = row * stride; at < (row + 1) * stride; at++) sum += values[at] * coefficients[indices[at]];
    return sum;
  }

  /** Adds `weight` times the row's terms, or their squares, to `sums`. */
  addTo(sums: Float64Array, row: number, weight: number, squared = false): void {
    const { indices, values, stride } = this;
    for (let at = row * stride; at < (row + 1) * stride; at++) {
      sums[indices[at]] += weight * values[at] * (squared ? values[at] : 1);
    }
  }

  /** The lower triangle of A' diag(weight) A. */
  gram(rows: Int32Array, weightOf: (row: number) => number): Float64Array {
    const { indices, values, stride } = this;
    const size = this.terms.length;
    const gram = new Float64Array(size * size);
    for (const row of rows) {
      const weight = weightOf(row);
      const first = row * stride;
      for (let i = first; i < first + stride; i++) {
        const line = indices[i] * size;
        const scaled = weight * values[i];
        if (scaled !== 0) for (let j = first; j <= i; j++) gram[line + indices[j]] += scaled * values[j];
      }
    }
    return gram;
  }
}
