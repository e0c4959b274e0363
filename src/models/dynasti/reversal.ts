import * as tf from "@tensorflow/tfjs";
import type { Level } from "../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../diffusion/schedule.ts";
import type { Reversal } from "../../diffusion/tensor-space.ts";
import { mix } from "../../tensor/index.ts";
import type { DynastiSettings, DynastiState } from "./index.ts";
import type { Network, Watcher } from "./network.ts";
import type { Scene } from "./scenes.ts";

export interface OpenDynasti {
  network: Network;
  settings: DynastiSettings;
  state: DynastiState;
}

export interface Conditioned {
  /** Its states are [scenes, draws, tokens, channels]. */
  reversal: Reversal;
  predictNoise(state: tf.Tensor, level: Level, watch?: Watcher): tf.Tensor;
  dispose(): void;
}

/** The least bound on a clean estimate, in z-scores. */
const LEAST_LIMIT = 6;

function limitFor(scenes: Scene[]): number {
  let limit = LEAST_LIMIT;
  for (const { tokens } of scenes.flatMap(({ target, context }) => [target, ...context]))
    for (const value of tokens) limit = Math.max(limit, 1.5 * Math.abs(value || 0));
  return limit;
}

export function condition({ network, settings, state }: OpenDynasti, scenes: Scene[], draws: number): Conditioned {
  const trainedBars = alphaBars(state.betas);
  const memory = tf.tidy(() => network.remember(scenes));
  function predictNoise(noisy: tf.Tensor, { alphaBar }: Level, watch?: Watcher): tf.Tensor {
    const output = network.output(noisy, [nearestStep(trainedBars, alphaBar)], memory, watch);
    return settings.output === "noise" ? output : mix(Math.sqrt(1 - alphaBar), noisy, Math.sqrt(alphaBar), output);
  }
  return {
    reversal: {
      shape: memory.given.shape.with(1, draws),
      denoiser: { predicts: "noise", predict: predictNoise },
      betas: state.betas,
      sampler: settings.sampler,
      steps: settings.sampleSteps,
      spacing: "quadratic",
      limit: limitFor(scenes),
    },
    predictNoise,
    dispose: () => tf.dispose(memory),
  };
}
