import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { mix, noise } from "../../../tensor/index.ts";
import type { Pass } from "../../common/conditional/network.ts";
import type { Heads } from "./network.ts";
import type { Process } from "./process.ts";

/** One step's tensors: the state left, the heads, the clean estimate, the posterior mean and the state reached. */
export type Taken = Heads & Record<"left" | "clean" | "mean" | "state", tf.Tensor>;

export interface Descent {
  /** From 0 upwards; it is walked from the last. */
  times: number[];
  random: Random;
  /** Looks on, for a trace. `step` indexes the time left, and `row` is the first row that the tensors hold. */
  look?(step: number, row: number, taken: Taken, parts: Record<string, tf.Tensor>): Promise<void>;
}

export interface Diffused {
  shape: number[];
  row: number;
  /** Bounds the clean estimate. */
  limit: number;
  predict(state: tf.Tensor, t: number, pass: Pass): Heads;
}

function weighted(weights: number[], terms: tf.Tensor[]): tf.Tensor {
  const first = mix(weights[0], terms[0], weights[1], terms[1]);
  return terms.slice(2).reduce((sum, term, at) => mix(1, sum, weights[at + 2], term), first);
}

/** Walks from pure noise to data, yielding the share done. The caller disposes the result. */
export async function* descend(
  process: Process,
  { shape, row, limit, predict }: Diffused,
  { times, random, look }: Descent,
): AsyncGenerator<number, tf.Tensor> {
  let state = noise(shape, random);
  try {
    for (let step = times.length - 1; step > 0; step--) {
      const weights = process.step(times[step], times[step - 1]);
      const made = tf.tidy(() => {
        const parts: Record<string, tf.Tensor> = {};
        const watch = (name: string, part: tf.Tensor): void => {
          parts[name] = part;
        };
        const heads = predict(state, times[step], look ? { watch } : {});
        const terms = [state, heads.drain ?? state, heads.noise];
        const clean = weighted(weights.clean, terms).clipByValue(-limit, limit);
        const mean = weighted(weights.mean, [...terms, clean]);
        const reached = mix(1, mean, 0, mean, { spread: Math.sqrt(weights.variance), random });
        return { taken: { ...heads, left: state, clean, mean, state: reached }, parts };
      });
      state = made.taken.state.clone();
      try {
        await look?.(step, row, made.taken, made.parts);
      } finally {
        tf.dispose(made);
      }
      yield 1 - (step - 1) / (times.length - 1);
    }
    return state.clone();
  } finally {
    state.dispose();
  }
}
