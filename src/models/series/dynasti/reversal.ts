import * as tf from "@tensorflow/tfjs";
import { cleanLimit, type Level } from "../../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { noiseFromVelocity } from "../../../diffusion/tensor-forward.ts";
import type { HeldReversal } from "../../../diffusion/tensor-space.ts";
import { joinSeries } from "../../../numeric/grids.ts";
import { samplingOf } from "../../common/settings/sampler.ts";
import type { Network, Watcher } from "./network.ts";
import type { Scene } from "./scenes.ts";
import type { DynastiSettings, DynastiState } from "./types.ts";

export interface OpenDynasti {
  network: Network;
  settings: DynastiSettings;
  state: DynastiState;
}

/** Its states are [scenes, draws, tokens, channels]. */
export interface Conditioned extends HeldReversal {
  predictNoise(state: tf.Tensor, level: Level, watch?: Watcher): tf.Tensor;
}

export function condition({ network, settings, state }: OpenDynasti, scenes: Scene[], draws: number): Conditioned {
  const trainedBars = alphaBars(state.betas);
  const memory = tf.tidy(() => network.remember(scenes));
  const stations = scenes.flatMap(({ target, context }) => [target, ...context]);
  function predictNoise(noisy: tf.Tensor, { alphaBar }: Level, watch?: Watcher): tf.Tensor {
    const output = network.output(noisy, [nearestStep(trainedBars, alphaBar)], memory, watch);
    return settings.output === "noise" ? output : noiseFromVelocity(noisy, output, alphaBar);
  }
  return {
    reversal: {
      shape: memory.given.shape.with(1, draws),
      denoiser: { predicts: "noise", predict: predictNoise },
      betas: state.betas,
      ...samplingOf(settings),
      spacing: "quadratic",
      limit: cleanLimit(joinSeries(stations.map(({ tokens }) => tokens))),
    },
    predictNoise,
    dispose: () => tf.dispose(memory),
  };
}
