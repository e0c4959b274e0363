import * as tf from "@tensorflow/tfjs";
import { alphaBars, nearestStep } from "../../diffusion/schedule.ts";
import { drawReversal, perDraw, type Reversal } from "../../diffusion/tensor-space.ts";
import type { Random } from "../../numeric/random.ts";
import { mix } from "../../tensor/index.ts";
import type { Forecaster } from "../shared/forecasting/forecaster.ts";
import { type NormalisedWindows, normaliseWindows, toZScores } from "../shared/forecasting/windows.ts";
import type { Sizes, StatsNetwork } from "./network.ts";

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

export function statsForecaster(open: OpenStats): Forecaster {
  const { features, window, horizon, width } = open.sizes;
  return {
    shape: open.sizes,
    valuesPerDraw: features * Math.max(window, horizon, width),
    async *draw(data, places, draws, random): AsyncGenerator<number, Float32Array> {
      const windows = normaliseWindows(data, places, window, horizon);
      const { reversal, dispose } = condition(open, windows, draws, random.fork(random.integer(2 ** 32)));
      try {
        return toZScores(yield* drawReversal(reversal, random), windows, open.sizes);
      } finally {
        dispose();
      }
    },
  };
}
