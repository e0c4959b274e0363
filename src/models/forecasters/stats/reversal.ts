import * as tf from "@tensorflow/tfjs";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { noisedTo } from "../../../diffusion/tensor-forward.ts";
import { drawHeld, type HeldReversal, perDraw } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import type { SamplerSettings } from "../../common/settings/sampler.ts";
import { samplingOf } from "../../common/settings/sampler.ts";
import type { Forecaster } from "../common/forecaster.ts";
import { type NormalisedWindows, normaliseWindows, toZScores } from "../common/windows.ts";
import type { Sizes, StatsNetwork } from "./network.ts";

export interface OpenStats {
  network: StatsNetwork;
  sizes: Sizes;
  /** The schedule it was trained on. */
  betas: number[];
  settings: SamplerSettings;
}

export interface Conditioned extends HeldReversal {
  /** The denoiser on a state at one level. The history's noise is fresh at each level, and the same if asked again. */
  denoise(state: tf.Tensor, step: number, alphaBar: number): ReturnType<StatsNetwork["denoise"]>;
}

/** Conditions the denoiser on the histories. The anchor is computed here, once for all steps and draws. */
export function condition(
  { network, sizes, betas, settings }: OpenStats,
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
    const noisyHistory = noisedTo(history, alphaBar, random.fork(step));
    return network.denoise(state, noisyHistory, [nearestStep(trainedBars, alphaBar)], { forecast, magnitude });
  };
  return {
    reversal: {
      shape: forecast.shape,
      denoiser: { predicts: "clean", predict: (state, { step, alphaBar }) => denoise(state, step, alphaBar).clean },
      betas,
      ...samplingOf(settings),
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
      const held = condition(open, windows, draws, random.fork(random.integer(2 ** 32)));
      return toZScores(yield* drawHeld(held, random), windows, open.sizes);
    },
  };
}
