import * as tf from "@tensorflow/tfjs";
import type { Advance } from "../../../diffusion/sampler.ts";
import { timeOf } from "../../../diffusion/sde.ts";
import { drawHeld, type HeldReversal, perDraw } from "../../../diffusion/tensor-space.ts";
import { eachSeries, joinSeries } from "../../../numeric/grids.ts";
import { mix } from "../../../tensor/index.ts";
import type { Forecaster } from "../common/forecaster.ts";
import { normaliseWindows, toZScores } from "../common/windows.ts";
import type { ScoreNetwork } from "./network.ts";
import { eulerWeights, gridBetas, scalesAt } from "./process.ts";

/** Classifier-free guidance. It is linear, so it may act on any form of the score. */
export function guided(conditional: tf.Tensor, unconditional: tf.Tensor, guidance: number): tf.Tensor {
  return mix(1 + guidance, conditional, -guidance, unconditional);
}

/** The score is (a x0 - x) / sigma^2. The last step adds no noise. */
export const eulerMaruyama: Advance<tf.Tensor> = ({ state, clean, from, to }, random) => {
  const time = timeOf(from.alphaBar);
  const weights = eulerWeights(time, time - timeOf(to.alphaBar));
  const { signal, spread } = scalesAt(time);
  const pull = weights.score / spread ** 2;
  const jitter = to.step > 0 ? { spread: weights.spread, random } : undefined;
  return mix(weights.state - pull, state, pull * signal, clean, jitter);
};

/** Its states are [windows x draws x features, lead + horizon]. The history is never pasted into them. */
export interface Conditioned extends HeldReversal {
  /** The clean estimates with the history and without. */
  branches(state: tf.Tensor, alphaBar: number): Record<"conditional" | "unconditional", tf.Tensor>;
}

export function condition(network: ScoreNetwork, history: Float32Array, draws: number): Conditioned {
  const { shape, settings, lead } = network;
  const { features, window, horizon } = shape;
  const series = (history.length / window) * draws;
  const [given, blank] = tf.tidy(() => {
    const repeated = perDraw(tf.tensor(history).reshape([-1, features * window]), draws).reshape([series, window]);
    return [network.condition(repeated), network.condition(tf.zeros([series, window]))];
  }) as tf.Tensor[][];
  const estimate = (state: tf.Tensor, alphaBar: number, conditions: tf.Tensor[]): tf.Tensor =>
    tf.tidy(() => {
      const time = timeOf(alphaBar);
      const { signal, spread } = scalesAt(time);
      const output = network.predict(state, [time], conditions);
      if (settings.output === "velocity") return mix(signal, state, -spread, output);
      return mix(1 / signal, state, -spread / signal, output);
    });
  const predict = (state: tf.Tensor, { alphaBar }: { alphaBar: number }): tf.Tensor => {
    const conditional = estimate(state, alphaBar, given);
    return settings.guidance > 0
      ? guided(conditional, estimate(state, alphaBar, blank), settings.guidance)
      : conditional;
  };
  return {
    reversal: {
      shape: [series, lead + horizon],
      betas: gridBetas(settings.sampleSteps),
      sampler: settings.sampler,
      eta: settings.eta,
      denoiser: { predicts: "clean", predict },
      advance: settings.sampler === "ddpm" ? eulerMaruyama : undefined,
    },
    branches: (state, alphaBar) => ({
      conditional: estimate(state, alphaBar, given),
      unconditional: estimate(state, alphaBar, blank),
    }),
    dispose: () => tf.dispose([given, blank]),
  };
}

export function sfdiffForecaster(network: ScoreNetwork): Forecaster {
  const { shape, settings, columns, lead } = network;
  const { features, window, horizon } = shape;
  return {
    shape,
    valuesPerDraw: (features / columns) * (window + horizon) * 2 * settings.width,
    async *draw(data, places, draws, random): AsyncGenerator<number, Float32Array> {
      const windows = normaliseWindows(data, places, window, horizon, settings.perWindow);
      const drawn = eachSeries(yield* drawHeld(condition(network, windows.history, draws), random), lead + horizon);
      return toZScores(joinSeries(drawn.map((series) => series.subarray(lead))), windows, shape);
    },
  };
}
