/** Heun's method, with the known coordinates pasted in and each level taken several times. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { mix, noise, read } from "../../../tensor/index.ts";
import type { Rows } from "../../common/rows/batches.ts";
import type { RowDenoiser } from "../../common/rows/network.ts";

export interface Sampler {
  denoise: RowDenoiser;
  /** Descending to 0. */
  sigmas: number[];
  repeats: number;
}

export interface Reached {
  /** Levels still to go. */
  step: number;
  state: tf.Tensor;
  clean: tf.Tensor;
}

/** Starts with the noise itself. What it yields is valid until the next level is asked for. */
export function* descend({ denoise, sigmas, repeats }: Sampler, rows: Rows, random: Random): Generator<Reached> {
  const [values, known] = [rows.values, rows.observed].map((grid) => tf.tensor(grid, rows.shape));
  const free = tf.tidy(() => tf.sub(1, known));
  const noised = (x: tf.Tensor, spread: number): tf.Tensor => mix(1, x, 0, x, { spread, random });
  const slopeAt = (x: tf.Tensor, clean: tf.Tensor, sigma: number): tf.Tensor => mix(1 / sigma, x, -1 / sigma, clean);
  const stepDown = (state: tf.Tensor, from: number, to: number): Omit<Reached, "step"> => {
    const clean = denoise(state, [from]);
    const slope = slopeAt(state, clean, from);
    let next = mix(1, state, to - from, slope);
    if (to > 0) next = mix(1, state, (to - from) / 2, slope.add(slopeAt(next, denoise(next, [to]), to)));
    return { state: noised(values, to).mul(known).add(next.mul(free)), clean };
  };
  let reached = tf.tidy(() => ({ state: noise(rows.shape, random).mul(sigmas[0]), clean: tf.zeros(rows.shape) }));
  try {
    yield { step: sigmas.length - 1, ...reached };
    for (let level = 1; level < sigmas.length; level++) {
      const [from, to] = [sigmas[level - 1], sigmas[level]];
      for (let repeat = 0; repeat < (to > 0 ? repeats : 1); repeat++) {
        const before = reached;
        const back = Math.sqrt(from ** 2 - to ** 2);
        reached = tf.tidy(() => stepDown(repeat > 0 ? noised(before.state, back) : before.state, from, to));
        tf.dispose(before);
      }
      yield { step: sigmas.length - 1 - level, ...reached };
    }
  } finally {
    tf.dispose([reached.state, reached.clean, values, known, free]);
  }
}

/** Yields the share done, and returns the last states. */
export async function* drawStates(sampler: Sampler, rows: Rows, random: Random): AsyncGenerator<number, Float32Array> {
  for (const { step, state } of descend(sampler, rows, random)) {
    if (step === 0) return await read(() => state);
    yield 1 - step / (sampler.sigmas.length - 1);
  }
  throw new RangeError("A schedule must end at no noise.");
}
