/** Absolute errors in time and in frequency, as in the authors' code: squared ones would be the same term twice. */
import * as tf from "@tensorflow/tfjs";
import { alphaBars } from "../../../diffusion/schedule.ts";
import { affine } from "../../../tensor/index.ts";

/** The weight of each step's loss, from step 1. */
export function stepLossWeights(betas: readonly number[]): number[] {
  const bars = alphaBars(betas);
  return betas.map((beta, at) => Math.sqrt((1 - beta) * (1 - bars[at + 1])) / (100 * beta));
}

/** Both terms, for `error` [windows, rows, features] and the `waveTable` of all frequencies. */
export function errorTerms(error: tf.Tensor, waves: tf.Tensor): { time: tf.Tensor; frequency: tf.Tensor } {
  const rows = waves.shape[0];
  const spectrum = affine(error.transpose([0, 2, 1]), waves);
  return {
    time: tf.abs(error).mean(),
    frequency: tf
      .abs(spectrum)
      .sum()
      .mul(Math.sqrt(rows) / 5 / rows / error.size),
  };
}
