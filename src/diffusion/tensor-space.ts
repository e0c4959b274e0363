/** The samplers, run on tensors. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../numeric/random.ts";
import { mix, noise, read, readSteps } from "../tensor/index.ts";
import { type Advance, type Denoiser, type Level, reverseDiffusion, type Sampling, type Space } from "./sampler.ts";
import { alphaBars, betasBetween } from "./schedule.ts";

export const tensorSpace: Space<tf.Tensor> = {
  combine: (a, x, b, y, spread, random) => tf.tidy(() => mix(a, x, b, y, spread > 0 ? { spread, random } : undefined)),
  clamp: (x, limit) => tf.clipByValue(x, -limit, limit),
  dispose: (x) => x.dispose(),
};

/** A reverse diffusion from pure noise. The denoiser runs in a tidy scope. */
export interface Reversal extends Sampling {
  shape: number[];
  denoiser: Denoiser<tf.Tensor>;
  /** Where skipped steps fall. "quadratic" visits more of the low noise levels (Song et al. 2021, appendix D.2). */
  spacing?: "even" | "quadratic";
  /** The first state, where it is not white noise. Like `advance`, it runs in a tidy scope. */
  start?(random: Random): tf.Tensor;
  advance?: Advance<tf.Tensor>;
}

/** A reversal with the tensors that condition it, which are computed once for all its steps. */
export interface HeldReversal {
  reversal: Reversal;
  dispose(): void;
}

export interface ReversalFrame {
  step: number;
  state: Float32Array;
  clean: Float32Array;
}

/** The levels visited, from 0 up to T. */
function levelsOf({ betas, steps = betas.length, spacing }: Reversal): number[] {
  const count = Math.min(steps, betas.length);
  const power = spacing === "quadratic" ? 2 : 1;
  return Array.from({ length: count + 1 }, (_, at) => at + Math.round((betas.length - count) * (at / count) ** power));
}

function startOf({ start, shape }: Reversal, random: Random): tf.Tensor {
  return tf.tidy(() => start?.(random) ?? noise(shape, random));
}

function* stepsOf(
  reversal: Reversal,
  start: tf.Tensor,
  random: Random,
): ReturnType<typeof reverseDiffusion<tf.Tensor>> {
  const { denoiser, sampler, eta, limit, advance } = reversal;
  const levels = levelsOf(reversal);
  const bars = alphaBars(reversal.betas);
  const betas = betasBetween(levels.map((level) => bars[level]));
  const visited = ({ step }: Level): Level => ({ step: levels[step], alphaBar: bars[levels[step]] });
  const onLevels: Denoiser<tf.Tensor> = {
    predicts: denoiser.predicts,
    predict: (state, level) => tf.tidy(() => denoiser.predict(state, visited(level))),
  };
  const update: Advance<tf.Tensor> | undefined =
    advance && ((move) => tf.tidy(() => advance({ ...move, from: visited(move.from), to: visited(move.to) }, random)));
  for (const reached of reverseDiffusion(
    tensorSpace,
    onLevels,
    start,
    { betas, sampler, eta, limit },
    random,
    update,
  )) {
    yield { ...reached, step: levels[reached.step] };
  }
}

/** Yields the share done, and returns the last state. That is its only read-back. */
export async function* drawReversal(reversal: Reversal, random: Random): AsyncGenerator<number, Float32Array> {
  for (const { step, done, state } of stepsOf(reversal, startOf(reversal, random), random)) {
    if (step === 0) return await read(() => state);
    yield done;
  }
  throw new RangeError("A schedule needs at least one step.");
}

/** As `drawReversal`, and then frees what was held. */
export async function* drawHeld(
  { reversal, dispose }: HeldReversal,
  random: Random,
): AsyncGenerator<number, Float32Array> {
  try {
    return yield* drawReversal(reversal, random);
  } finally {
    dispose();
  }
}

/** Every state from the starting noise on, which is shown with the first estimate of clean data. */
export async function recordReversal(reversal: Reversal, random: Random): Promise<ReversalFrame[]> {
  const start = await read(() => startOf(reversal, random));
  const steps = stepsOf(reversal, tf.tensor(start, reversal.shape), random);
  const frames = await readSteps(steps, ({ state, clean }) => ({ state, clean }));
  return [{ step: reversal.betas.length, state: start, clean: frames[0].clean.slice() }, ...frames];
}

/** Repeats each entry of the first axis, so that what was computed once for a window serves all its draws. */
export function perDraw(x: tf.Tensor, draws: number): tf.Tensor {
  return x
    .reshape([x.shape[0], 1, -1])
    .tile([1, draws, 1])
    .reshape(x.shape.with(0, x.shape[0] * draws));
}
