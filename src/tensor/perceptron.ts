/**
 * A small network of ReLU layers, run straight on the WASM kernels. At this size TensorFlow.js's bookkeeping would cost
 * more than the arithmetic, and so would loading it. The caller gives the loss's gradient.
 */
import { Workspace } from "../numeric/kernels/workspace.ts";
import type { Random } from "../numeric/random.ts";
import { kernelBinary } from "./kernels/wasm/generated/binary.ts";

export interface Update {
  rate: number;
  weightDecay: number;
  /** How much of the running average of the weights is kept. */
  average: number;
}

const RELU = 1;
const SCRATCH_BYTES = 272 * 1024;
const ADAM = { beta1: 0.9, beta2: 0.99, epsilon: 1e-8, clip: 10 };

/** Where each layer's matrix begins among the weights; its bias follows. The last entry is their number. */
function startsOf(sizes: number[]): number[] {
  const starts = [0];
  for (let layer = 1; layer < sizes.length; layer++)
    starts.push(starts[layer - 1] + (sizes[layer - 1] + 1) * sizes[layer]);
  return starts;
}

/** The last layer is zero, so a fresh network gives zeros. */
export function freshWeights(sizes: number[], random: Random): Float32Array {
  const starts = startsOf(sizes);
  const weights = new Float32Array(starts[sizes.length - 1]);
  for (let layer = 0; layer + 2 < sizes.length; layer++)
    for (let at = 0; at < sizes[layer] * sizes[layer + 1]; at++)
      weights[starts[layer] + at] = random.normal() / Math.sqrt(sizes[layer]);
  return weights;
}

export class Perceptron {
  private readonly space = new Workspace(kernelBinary);
  private readonly starts: number[];
  private readonly count: number;
  /** Addresses. */
  private readonly layers: number[];
  private readonly slopes: number[];
  private readonly weights: Record<"live" | "averaged" | "gradient" | "first" | "second", number>;
  private steps = 0;

  /** `sizes` runs from the inputs to the outputs. A pass takes at most `mostRows` rows. */
  constructor(
    private readonly sizes: number[],
    weights: Float32Array,
    readonly mostRows: number,
  ) {
    const { space } = this;
    this.starts = startsOf(sizes);
    this.count = weights.length;
    space.routines.setScratch(space.reserve(SCRATCH_BYTES));
    this.layers = sizes.map((size) => space.reserve(4 * size * mostRows));
    this.slopes = sizes.map((size) => space.reserve(4 * size * mostRows));
    const [gradient, first, second] = [0, 1, 2].map(() => space.reserve(weights.byteLength));
    this.weights = { live: space.place(weights), averaged: space.place(weights), gradient, first, second };
  }

  /** [mostRows, inputs], to be written before `run`. */
  get inputs(): Float32Array {
    return this.space.view(Float32Array, this.layers[0], this.mostRows * this.sizes[0]);
  }

  /** [mostRows, outputs]: the loss's slope at each output, to be written before `learn`. */
  get outputSlopes(): Float32Array {
    const last = this.sizes.length - 1;
    return this.space.view(Float32Array, this.slopes[last], this.mostRows * this.sizes[last]);
  }

  dropInputs(rows: number, share: number, random: Random): void {
    const [inputs] = this.layers;
    const [low, high] = [random.integer(2 ** 31), random.integer(2 ** 31)];
    if (share > 0) this.space.routines.dropout(inputs, inputs, rows * this.sizes[0], share, low, high);
  }

  /** [rows, outputs], valid until the next run. */
  run(rows: number, which: "live" | "averaged" = "averaged"): Float32Array {
    const { sizes, layers, space } = this;
    const last = sizes.length - 1;
    for (let layer = 0; layer < last; layer++) {
      const [from, to, matrix] = [sizes[layer], sizes[layer + 1], this.weights[which] + 4 * this.starts[layer]];
      const activation = layer + 1 < last ? RELU : 0;
      const bias = matrix + 4 * from * to;
      space.routines.dense(layers[layer], matrix, bias, 0, layers[layer + 1], 0, rows, to, from, 0, activation);
    }
    return space.view(Float32Array, layers[last], rows * sizes[last]);
  }

  /** One AdamW step, after a run of the live weights. */
  learn(rows: number, { rate, weightDecay, average }: Update): void {
    const { sizes, layers, slopes } = this;
    const { routines } = this.space;
    const { live, averaged, gradient, first, second } = this.weights;
    for (let layer = sizes.length - 2; layer >= 0; layer--) {
      const [from, to, start] = [sizes[layer], sizes[layer + 1], 4 * this.starts[layer]];
      routines.weightGradient(layers[layer], slopes[layer + 1], gradient + start, rows, from, to);
      routines.sumRows(slopes[layer + 1], gradient + start + 4 * from * to, 1, rows, to);
      if (layer === 0) break;
      routines.multiply(slopes[layer + 1], live + start, 0, 0, slopes[layer], rows, from, to, 0, 1);
      routines.activate(layers[layer], slopes[layer], slopes[layer], rows * from, RELU);
    }
    const { beta1, beta2, epsilon, clip } = ADAM;
    this.steps++;
    const unbiased = (rate * Math.sqrt(1 - beta2 ** this.steps)) / (1 - beta1 ** this.steps);
    const [shrink, blend] = [1 - rate * weightDecay, Math.max(1 - average, 2 / (this.steps + 1))];
    routines.adam(
      gradient,
      live,
      first,
      second,
      averaged,
      this.count,
      unbiased,
      beta1,
      beta2,
      epsilon,
      shrink,
      clip,
      blend,
    );
  }

  /** A copy of the running average of the weights. */
  averaged(): Float32Array {
    return this.space.view(Float32Array, this.weights.averaged, this.count).slice();
  }
}
