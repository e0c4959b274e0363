/** DiffWave as the backbone of the staged process. Series are [series, time]. */
import * as tf from "@tensorflow/tfjs";
import { stageBetas } from "../../../diffusion/staged.ts";
import { range } from "../../../numeric/summary.ts";
import { dense, type Parameters } from "../../../tensor/index.ts";
import { asChannels, diffWave } from "../common/diffwave.ts";
import type { ForecastShape } from "../common/windows.ts";
import type { DecomposedSettings } from "./types.ts";

const DILATION_CYCLE = 12;

export interface Conditions {
  history: tf.Tensor;
  blocks: tf.Tensor[];
  /** The linear forecast, where there is one. */
  guide?: tf.Tensor;
}

export interface Backbone {
  shape: ForecastShape;
  settings: DecomposedSettings;
  /** Series in one example. */
  columns: number;
  /** The schedule of one stage. */
  betas: number[];
  condition(history: tf.Tensor): Conditions;
  /** The noise in `state`, which is the horizon alone. */
  denoise(state: tf.Tensor, steps: number[], conditions: Conditions): tf.Tensor;
}

export function createBackbone(store: Parameters, shape: ForecastShape, settings: DecomposedSettings): Backbone {
  const { window, horizon } = shape;
  const columns = settings.acrossColumns ? shape.features : 1;
  const wave = diffWave(store, {
    ...settings,
    columns,
    dilations: range(settings.blocks).map((block) => 2 ** (block % DILATION_CYCLE)),
    side: 2 * columns,
  });
  const linear = settings.linearGuide ? dense(store, "guide", window, horizon, { start: 0 }) : null;
  return {
    shape,
    settings,
    columns,
    betas: stageBetas(Math.max(Math.floor(settings.steps / (settings.components + 1)), 1)),
    condition(history): Conditions {
      const blank = tf.zeros([history.shape[0], horizon]);
      const guide = linear?.(history);
      const known = tf.concat([history, guide ?? blank], 1);
      const mask = tf.concat([tf.ones(history.shape), blank], 1);
      return { history, guide, blocks: wave.condition(asChannels([known, mask], columns)) };
    },
    denoise: (state, steps, { history, blocks }) =>
      wave.denoise(tf.concat([history, state], 1), steps, blocks).slice([0, window]),
  };
}
