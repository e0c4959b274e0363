import * as tf from "@tensorflow/tfjs";
import { alphaBars, nearestStep } from "../../diffusion/schedule.ts";
import { drawReversal, perDraw, type Reversal } from "../../diffusion/tensor-space.ts";
import type { Random } from "../../numeric/random.ts";
import { mix } from "../../tensor/index.ts";
import type { Sizes, StatsNetwork } from "./network.ts";
import type { NormalisedWindows } from "./windows.ts";

export interface OpenStats {
  network: StatsNetwork;
  sizes: Sizes;
  /** The schedule it was trained on. */
  betas: number[];
}

export interface Conditioned {
  reversal: Reversal;
  /** The denoiser on a state at one level. The history's noise is fresh at each level, and the same if asked again. */
  denoise(state: tf.Tensor, step: number, alphaBar: number): ReturnType<StatsNetwork["denoise"]>;
  dispose(): void;
}

/** Conditions the denoiser on the histories. The anchor is computed here, once for all steps and draws. */
export function condition(
  { network, sizes, betas }: OpenStats,
  windows: NormalisedWindows,
  draws: number,
  random: Random,
): Conditioned {
  const trainedBars = alphaBars(betas);
  const held = tf.tidy(() => {
    const history = tf.tensor(windows.history).reshape([-1, sizes.features, sizes.window]);
    const { forecast, magnitude } = network.anchor(history);
    return [history, forecast, magnitude].map((x) => perDraw(x, draws));
  });
  const [history, forecast, magnitude] = held;
  const denoise: Conditioned["denoise"] = (state, step, alphaBar) => {
    const jitter = { spread: Math.sqrt(1 - alphaBar), random: random.fork(step) };
    const noisyHistory = mix(Math.sqrt(alphaBar), history, 0, history, jitter);
    return network.denoise(state, noisyHistory, [nearestStep(trainedBars, alphaBar)], { forecast, magnitude });
  };
  return {
    reversal: {
      shape: forecast.shape,
      denoiser: { predicts: "clean", predict: (state, { step, alphaBar }) => denoise(state, step, alphaBar).clean },
      betas,
      sampler: "ddim",
    },
    denoise,
    dispose: () => tf.dispose(held),
  };
}

/** Yields the share done, and returns z-scores as [windows, draws, features, horizon]. */
export async function* drawForecasts(
  open: OpenStats,
  windows: NormalisedWindows,
  draws: number,
  random: Random,
): AsyncGenerator<number, Float32Array> {
  const { features, horizon } = open.sizes;
  const { reversal, dispose } = condition(open, windows, draws, random.fork(random.integer(2 ** 32)));
  try {
    return (yield* drawReversal(reversal, random)).map((value, at) => {
      const row = Math.floor(at / horizon);
      const series = Math.floor(row / features / draws) * features + (row % features);
      return windows.offset[series] + windows.scale[series] * value;
    });
  } finally {
    dispose();
  }
}
