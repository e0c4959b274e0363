/** The way that a table's gaps take, from their start to the answer. */
import type { Random } from "../../../numeric/random.ts";
import { clamp, range } from "../../../numeric/summary.ts";
import type { Rows } from "../../common/rows/batches.ts";

const MOST_FRAMES = 20;
/** Frames are saved with the model, so a table with many gaps keeps fewer. */
const MOST_VALUES = 400_000;

/** `count` of the rows from 0 to `rows` - 1, without replacement. */
export function distinctRows(rows: number, count: number, random: Random): number[] {
  const picked = new Set<number>();
  while (picked.size < count) picked.add(random.integer(rows));
  return [...picked];
}

export class Journey {
  readonly gaps: Int32Array;
  private readonly passed: Float32Array[];
  private readonly every: number;
  private readonly sums: Float64Array;
  private summed = 0;

  /** The gaps of `table` hold their starting values. `averaging` is the last share of the steps that is averaged. */
  constructor(
    private readonly table: Rows,
    private readonly steps: number,
    private readonly averaging: number,
  ) {
    this.gaps = Int32Array.from(range(table.values.length).filter((cell) => !table.observed[cell]));
    this.every = Math.ceil(steps / clamp(Math.floor(MOST_VALUES / this.gaps.length), 2, MOST_FRAMES));
    this.sums = new Float64Array(this.gaps.length);
    this.passed = [this.standing()];
  }

  /** Call it after each step, counted from 1. */
  record(step: number): void {
    if (step > (1 - this.averaging) * this.steps) {
      for (let at = 0; at < this.gaps.length; at++) this.sums[at] += this.table.values[this.gaps[at]];
      this.summed++;
    }
    if (step % this.every === 0 && step < this.steps) this.passed.push(this.standing());
  }

  /** The gaps' values along the way. The last frame is the answer so far. */
  frames(): Float32Array[] {
    return [
      ...this.passed,
      this.summed > 0 ? Float32Array.from(this.sums, (sum) => sum / this.summed) : this.standing(),
    ];
  }

  private standing(): Float32Array {
    return Float32Array.from(this.gaps, (cell) => this.table.values[cell]);
  }
}

export function withGapValues(values: Float32Array, gaps: Int32Array, frame: Float32Array): Float32Array {
  const completed = values.slice();
  gaps.forEach((cell, at) => {
    completed[cell] = frame[at];
  });
  return completed;
}
