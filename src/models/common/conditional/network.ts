/** What a conditional denoiser is to the shared loss, sampler and trace. Grids are [windows, rows, features]. */
import type * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { type Parameters, sinusoids } from "../../../tensor/index.ts";

export interface Pass {
  /** Turns dropout on. */
  random?: Random;
  /** Is handed inner values, by name, for a view. A later one replaces an earlier one of its name. */
  watch?(name: string, part: tf.Tensor): void;
}

export interface Network {
  /** Whatever holds for all steps, each with windows as its first axis. `times` is [windows, rows]. */
  side(visible: tf.Tensor, times: Float32Array, known: tf.Tensor): tf.Tensor[];
  /** `inputs` are the known values and the noisy gaps; `steps` count from 1, one per window or one for all. */
  output(inputs: tf.Tensor[], steps: number[], side: tf.Tensor[], pass?: Pass): tf.Tensor;
}

export type CreateNetwork<Values> = (store: Parameters, settings: Values, features: number, window: number) => Network;

/** [steps, width], with DiffWave's frequencies of 1 to 10,000. */
export function stepSinusoids(steps: number[], width: number): tf.Tensor {
  const frequency = (index: number): number => 10 ** ((4 * index) / (Math.ceil(width / 2) - 1));
  return sinusoids(
    steps.map((step) => step - 1),
    width,
    frequency,
  );
}
