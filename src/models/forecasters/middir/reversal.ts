import * as tf from "@tensorflow/tfjs";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { drawReversal, type Reversal } from "../../../diffusion/tensor-space.ts";
import { joinSeries } from "../../../numeric/grids.ts";
import { mix, read } from "../../../tensor/index.ts";
import { samplingOf } from "../../common/settings/sampler.ts";
import type { Forecaster } from "../common/forecaster.ts";
import { drawsFirst } from "../common/series.ts";
import { normaliseWindows, toZScores } from "../common/windows.ts";
import { type MiddirNetwork, tokenCount } from "./network.ts";
import { type CaseIndex, referenceOf } from "./retrieval.ts";

/** The guidance is stated for this many steps, and scaled so that more steps pull no harder. */
const USUAL_STEPS = 50;

export interface Conditions {
  /** [series, keyWidth] */
  keys: Float32Array;
  /** For each series, what followed its matches, if it has any. */
  references: (Float32Array | null)[];
  guidance: number;
}

/** The gap from the reference, at unit deviation along time (eq. 13). */
export function guidanceDirection(mean: tf.Tensor, reference: tf.Tensor): tf.Tensor {
  const gap = mean.sub(reference);
  // A horizon of one row has no deviation, so its size serves.
  const varying = gap.shape.at(-1) === 1 ? gap : gap.sub(gap.mean(-1, true));
  return gap.div(varying.square().mean(-1, true).sqrt().maximum(1e-3));
}

/** DDPM on states of [series, draws, horizon], whose mean is shifted towards the reference at every step. */
export function guidedReversal(
  { shape: { horizon }, settings, denoise, betas: trained }: MiddirNetwork,
  { keys, references, guidance }: Conditions,
  draws: number,
  betas = trained,
): Reversal {
  const series = keys.length / settings.keyWidth;
  const bars = alphaBars(trained);
  const targets = joinSeries(references.map((reference) => reference ?? new Float32Array(horizon)));
  const visited = Math.min(settings.sampleSteps || betas.length, betas.length);
  const pulls = references.map((reference) => (reference ? (guidance * USUAL_STEPS) / visited : 0));
  return {
    shape: [series, draws, horizon],
    betas,
    ...samplingOf(settings),
    denoiser: {
      predicts: settings.output === "noise" ? "noise" : "clean",
      predict(state, { alphaBar }): tf.Tensor {
        const output = denoise(state, [nearestStep(bars, alphaBar)], tf.tensor(keys, [series, settings.keyWidth]));
        return settings.output === "noise" ? output : mix(Math.sqrt(alphaBar), state, -Math.sqrt(1 - alphaBar), output);
      },
    },
    advance({ state, clean, weights }, random): tf.Tensor {
      const jitter = { spread: weights.sigma, random };
      if (!pulls.some((pull) => pull > 0)) return mix(weights.state, state, weights.clean, clean, jitter);
      const mean = mix(weights.state, state, weights.clean, clean);
      const direction = guidanceDirection(mean, tf.tensor(targets, [series, 1, horizon]));
      return mix(1, mean, -1, direction.mul(tf.tensor(pulls, [series, 1, 1])), jitter);
    },
  };
}

/** Without an index, as in validation, it draws unguided. */
export function middirForecaster(network: MiddirNetwork, index?: CaseIndex): Forecaster {
  const { shape, settings } = network;
  const { features, window, horizon } = shape;
  const { guidance } = settings;
  return {
    shape,
    valuesPerDraw: features * tokenCount(horizon, settings.patch) * 2 * settings.width,
    async *draw(data, places, draws, random): AsyncGenerator<number, Float32Array> {
      const windows = normaliseWindows(data, places, window, horizon);
      const keys = await read(() => network.encode(windows.history));
      const references = index && guidance > 0 ? (await index.retrieve(data, places, keys)).map(referenceOf) : [];
      const drawn = yield* drawReversal(guidedReversal(network, { keys, references, guidance }, draws), random);
      return toZScores(drawsFirst(drawn, features, draws, horizon), windows, shape);
    },
  };
}
