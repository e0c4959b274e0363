import * as tf from "@tensorflow/tfjs";
import { differentiate } from "./differentiate.ts";
import { launch, pack, unpack } from "./kernels/launch.ts";
import { read } from "./read.ts";
import type { OptimiserState } from "./weights.ts";

export interface AdamOptions {
  /** The largest norm of the whole gradient. */
  clip?: number;
  /** Decoupled, as in AdamW. */
  weightDecay?: number;
  /** The decay of a running average of the weights, such as 0.99. It starts lower, so short runs forget their start. */
  average?: number;
  betas?: [first: number, second: number];
}

/** The factor on the learning rate, given the share of the steps taken. */
export type RateSchedule = (done: number) => number;

export const constantRate: RateSchedule = () => 1;

/** Rises over the first `warmUp` of the run, then falls along half a cosine. */
export function cosineRate(warmUp = 0.03, floor = 0.02): RateSchedule {
  return (done) => Math.min(1, (done + 1e-3) / warmUp) * (floor + ((1 - floor) * (1 + Math.cos(Math.PI * done))) / 2);
}

/** Multiplies the rate by `factor` at each of the given shares of the run. */
export function steppedRate(cuts: number[], factor = 0.1): RateSchedule {
  return (done) => factor ** cuts.filter((cut) => done >= cut).length;
}

type AdamConstants = Record<"rate" | "beta1" | "beta2" | "epsilon" | "shrink" | "clip" | "blend", number>;

/** One step's constants, with Adam's bias corrections folded into the rate and epsilon. */
export function adamConstants(options: AdamOptions, step: number, rate: number): AdamConstants {
  const { clip = 1e30, weightDecay = 0, average = 0, betas: [beta1, beta2] = [0.9, 0.999] } = options;
  const correction = Math.sqrt(1 - beta2 ** step);
  return {
    rate: (rate * correction) / (1 - beta1 ** step),
    beta1,
    beta2,
    epsilon: 1e-8 * correction,
    shrink: 1 - rate * weightDecay,
    clip,
    blend: 1 - Math.min(average, step / (step + 9)),
  };
}

/** AdamW over all weights in one kernel. It writes the variables in place; nothing else may assign them meanwhile. */
export class Adam {
  private steps: number;
  private readonly buffers: [weights: tf.Tensor, first: tf.Tensor, second: tf.Tensor, average: tf.Tensor | undefined];

  constructor(
    private readonly variables: tf.Variable[],
    private readonly options: AdamOptions = {},
    saved?: OptimiserState,
  ) {
    const restored = (values: Float32Array | null | undefined): tf.Tensor =>
      values ? tf.tensor(values) : pack(variables);
    const weights = restored(saved?.weights);
    const moment = (values = new Float32Array(weights.size) as Float32Array): tf.Tensor => tf.tensor(values);
    const average = options.average ? restored(saved?.average) : undefined;
    this.buffers = [weights, moment(saved?.first), moment(saved?.second), average];
    this.steps = saved?.steps ?? 0;
    if (saved) unpack(weights, variables);
  }

  /** Takes one step down `loss`, and returns its value, which the caller disposes. */
  minimise(loss: () => tf.Tensor, learningRate: number): tf.Tensor {
    return tf.tidy(() => {
      const { value, gradients } = differentiate(loss, this.variables);
      const { rate, beta1, beta2, epsilon, shrink, clip, blend } = adamConstants(
        this.options,
        ++this.steps,
        learningRate,
      );
      const args = [this.buffers[0].size, rate, beta1, beta2, epsilon, shrink, clip, blend];
      launch("adam", { reads: [pack(gradients)], updates: this.buffers, writes: [], args });
      unpack(this.buffers[0], this.variables);
      return value;
    });
  }

  async export(): Promise<OptimiserState> {
    // Reading copies keeps the backend from caching values that the next step overwrites.
    const copies = this.buffers.map((buffer) => (buffer ? read(() => pack([buffer])) : null));
    const [weights, first, second, average] = (await Promise.all(copies)) as Float32Array[];
    return { steps: this.steps, weights, first, second, average };
  }

  dispose(): void {
    for (const buffer of this.buffers) buffer?.dispose();
  }
}
