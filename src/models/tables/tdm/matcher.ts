/** One iteration: match two batches under the map, then move their gaps and the map down the one loss. */
import * as tf from "@tensorflow/tfjs";
import { deviation, range } from "../../../numeric/summary.ts";
import { differentiate, type Layer, read, readAll } from "../../../tensor/index.ts";
import { pack, unpack } from "../../../tensor/kernels/launch.ts";
import { divergence } from "../../../tensor/loss-log.ts";
import { pickRows, type Rows } from "../../common/rows/batches.ts";
import { pairedCost, partnersOf } from "./transport.ts";
import type { TdmSettings } from "./types.ts";

const DECAY = 0.99;

/** RMSprop with PyTorch's constants. An entry that steps passed over had no gradient in them, and decays when next met. */
class RmsProp {
  private readonly squares: Float64Array;
  private readonly lastSteps: Int32Array;

  constructor(size: number) {
    this.squares = new Float64Array(size);
    this.lastSteps = new Int32Array(size);
  }

  /** The move at a learning rate of 1. */
  move(at: number, gradient: number, step: number): number {
    const idle = step - this.lastSteps[at];
    this.squares[at] = (idle === 1 ? DECAY : DECAY ** idle) * this.squares[at] + (1 - DECAY) * gradient * gradient;
    this.lastSteps[at] = step;
    return -gradient / (Math.sqrt(this.squares[at]) + 1e-8);
  }
}

export interface Match {
  loss: number;
  /** The total variance of the mapped rows. A map can lower the loss by shrinking it. */
  variance: number;
}

export class Matcher {
  private steps = 0;
  private readonly cellMoves: RmsProp;
  private readonly weightMoves: RmsProp;

  /** The gaps of `table` hold their current values, and are moved in place. Without `variables` the map stays as it is. */
  constructor(
    private readonly table: Rows,
    private readonly map: Layer,
    private readonly variables: tf.Variable[],
    private readonly cost: TdmSettings["cost"],
  ) {
    this.cellMoves = new RmsProp(table.values.length);
    this.weightMoves = new RmsProp(variables.reduce((sum, { size }) => sum + size, 0));
  }

  async step(first: number[], second: number[], cellRate: number, mapRate = 0): Promise<Match> {
    const { table, map, variables, cost } = this;
    const width = table.shape[1];
    const tensorOf = (rows: number[]): tf.Tensor => tf.tensor(pickRows(table, rows).values, [rows.length, width]);
    this.steps++;
    const points = await read(() => map(tensorOf([...first, ...second])));
    if (!points.every(Number.isFinite)) throw divergence("the mapped rows were no longer finite numbers", this.steps);
    const paired = [...first, ...Array.from(partnersOf(points, width, cost), (partner) => second[partner])];
    const { loss, slopes, weights } = await readAll(() => {
      const batch = tensorOf(paired);
      const { value, gradients } = differentiate(() => pairedCost(map(batch), cost), [batch, ...variables]);
      return { loss: value, slopes: pack(gradients), weights: variables.length > 0 ? pack(variables) : tf.scalar(0) };
    });
    this.moveGaps(paired, slopes, cellRate);
    if (variables.length > 0) this.moveMap(weights, slopes.subarray(paired.length * width), mapRate);
    const spreads = range(width).map((k) => deviation(paired.map((_, row) => points[row * width + k])));
    return { loss: loss[0], variance: Math.hypot(...spreads) ** 2 };
  }

  private moveGaps(rows: number[], slopes: Float32Array, rate: number): void {
    const { values, observed, shape } = this.table;
    const width = shape[1];
    // A row can be in both batches.
    const sums = new Map<number, number>();
    rows.forEach((row, at) => {
      for (let k = 0, cell = row * width; k < width; k++, cell++) {
        if (!observed[cell]) sums.set(cell, (sums.get(cell) ?? 0) + slopes[at * width + k]);
      }
    });
    for (const [cell, slope] of sums) values[cell] += rate * this.cellMoves.move(cell, slope, this.steps);
  }

  private moveMap(weights: Float32Array, slopes: Float32Array, rate: number): void {
    for (let at = 0; at < weights.length; at++) weights[at] += rate * this.weightMoves.move(at, slopes[at], this.steps);
    tf.tidy(() => unpack(tf.tensor(weights), this.variables));
  }
}
