/** One chain of chained equations: a table whose gaps are refilled column by column. */
import { orderOf } from "../../../numeric/forest/best-split.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import type { Equation, Imputer, Rule } from "./imputers.ts";

export interface Method {
  imputer: Imputer;
  sweeps: number;
  /** Columns imputed together. */
  block: number;
}

/** Rows that teach but are not refilled: a training table with its gaps, and the same table completed. */
export interface Teachers {
  values: Float64Array;
  completed: Float64Array;
}

/** A block with fewer whole rows than this is imputed column by column. */
const FEWEST_BLOCK_ROWS = 20;

export class Chain {
  /** The teachers' rows, if any, and then the data's. */
  readonly columns: Float64Array[];
  /** The blocks of columns that have gaps. */
  readonly blocks: number[][];
  /** Where the data's rows begin. */
  readonly offset: number;
  private readonly gaps: number[][];
  private readonly observed: Int32Array[];
  private readonly orders: (Int32Array | undefined)[] = [];
  /** Rules fitted on teachers are kept, since those rows never change. */
  private readonly rules: Rule[] = [];

  /** Without `teachers`, the data's own observed cells teach. */
  constructor(
    private readonly data: Dataset,
    private readonly method: Method,
    teachers?: Teachers,
  ) {
    const width = data.features.length;
    const teaching = teachers?.values ?? data.values;
    const rowsOf = (values: Float64Array, feature: number, gap: boolean): number[] =>
      range(values.length / width).filter((row) => Number.isNaN(values[row * width + feature]) === gap);
    this.offset = teachers ? teachers.values.length / width : 0;
    const values = new Float64Array(this.offset * width + data.values.length);
    values.set(teachers?.completed ?? []);
    values.set(data.values, this.offset * width);
    this.columns = range(width).map((feature) => columnOf({ ...data, rows: this.offset + data.rows, values }, feature));
    this.gaps = range(width).map((feature) => rowsOf(data.values, feature, true).map((row) => row + this.offset));
    this.observed = range(width).map((feature) => Int32Array.from(rowsOf(teaching, feature, false)));
    const incomplete = range(width).filter((feature) => this.gaps[feature].length > 0);
    this.blocks = range(Math.ceil(incomplete.length / method.block)).flatMap((index) => {
      const block = incomplete.slice(index * method.block, (index + 1) * method.block);
      return this.wholeRows(block).length >= FEWEST_BLOCK_ROWS ? [block] : block.map((feature) => [feature]);
    });
  }

  /** Fills each gap with a random observed value of its column, or with the column's entry in `centres`. */
  start(random: Random, centres?: number[]): void {
    this.columns.forEach((column, feature) => {
      const observed = this.observed[feature];
      for (const row of this.gaps[feature])
        column[row] = centres?.[feature] ?? column[observed[random.integer(observed.length)]];
    });
    if (this.offset === 0) this.orders.length = 0;
  }

  /** Refills one block, and tells `watch` of each cell. */
  step(index: number, random: Random, watch?: (row: number, feature: number, donor: number, rule: Rule) => void): void {
    const block = this.blocks[index];
    const rule = this.rules[index] ?? this.method.imputer(this.equation(block), random);
    if (this.offset > 0) this.rules[index] = rule;
    const width = this.columns.length;
    for (const row of new Set(block.flatMap((feature) => this.gaps[feature]))) {
      const { values, donor } = rule.impute(row, random);
      block.forEach((feature, target) => {
        if (!Number.isNaN(this.data.values[(row - this.offset) * width + feature])) return;
        this.columns[feature][row] = values[target];
        watch?.(row, feature, donor, rule);
      });
    }
    if (this.offset === 0) for (const feature of block) this.orders[feature] = undefined;
  }

  /** Runs the whole chain, yielding the share done. */
  *run(random: Random): Generator<number> {
    const steps = this.method.sweeps * this.blocks.length;
    this.start(random);
    for (let step = 0; step < steps; step++) {
      this.step(step % this.blocks.length, random);
      yield (step + 1) / steps;
    }
  }

  /** The data's values as they stand. */
  values(): Float64Array {
    const width = this.columns.length;
    return this.data.values.map((_, cell) => this.columns[cell % width][this.offset + Math.floor(cell / width)]);
  }

  private wholeRows([first, ...others]: number[]): Int32Array {
    const sets = others.map((feature) => new Set(this.observed[feature]));
    return this.observed[first].filter((row) => sets.every((set) => set.has(row)));
  }

  private equation(block: number[]): Equation {
    const { features } = this.data;
    const others = range(features.length).filter((feature) => !block.includes(feature));
    const orderFor = (feature: number): Int32Array => {
      this.orders[feature] ??= orderOf(this.columns[feature]);
      return this.orders[feature];
    };
    return {
      x: {
        columns: others.map((feature) => this.columns[feature]),
        categorical: others.map((feature) => features[feature].kind === "category"),
      },
      orders: () => others.map(orderFor),
      targets: block.map((feature) => ({
        values: this.columns[feature],
        categories: features[feature].categories?.length ?? 0,
      })),
      rows: this.wholeRows(block),
      block,
      teachingRows: this.offset || this.data.rows,
    };
  }
}
