/** The score network, which the paper does not describe: DiffWave over the whole window. Series are [series, time]. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { dense, type Parameters, sinusoids } from "../../../tensor/index.ts";
import { asChannels, diffWave } from "../common/diffwave.ts";
import type { ForecastShape } from "../common/windows.ts";
import type { SfdiffSettings } from "./types.ts";

const DILATIONS = [1, 3, 9, 27];

export interface ScoreNetwork {
  shape: ForecastShape;
  settings: SfdiffSettings;
  /** Series in one example, and the rows of history that are diffused: all or none. */
  columns: number;
  lead: number;
  /** A history of zeros is the unconditional branch. */
  condition(history: tf.Tensor): tf.Tensor[];
  /** The noise or the velocity in a state of [series, lead + horizon]. `times` has one for each example, or one. */
  predict(state: tf.Tensor, times: number[], conditions: tf.Tensor[]): tf.Tensor;
}

export function createNetwork(store: Parameters, shape: ForecastShape, settings: SfdiffSettings): ScoreNetwork {
  const { window, horizon } = shape;
  const { width } = settings;
  const columns = settings.acrossColumns ? shape.features : 1;
  const lead = settings.selfGeneration ? window : 0;
  const dilations = range(settings.blocks).map((block) => DILATIONS[block % DILATIONS.length]);
  const wave = diffWave(store, { ...settings, columns, dilations, side: width });
  const read = dense(store, "history", 2 * columns, width);
  const place = dense(store, "position", width, width, { bias: false });
  const positions = store.constant(() => sinusoids(range(window + horizon), width));
  return {
    shape,
    settings,
    columns,
    lead,
    condition(history): tf.Tensor[] {
      const blank = tf.zeros([history.shape[0], horizon]);
      const planes = [history, tf.ones(history.shape)].map((plane) => tf.concat([plane, blank], 1));
      return wave.condition(read(asChannels(planes, columns)).add(place(positions)));
    },
    predict(state, times, conditions): tf.Tensor {
      const steps = times.map((time) => 1000 * time);
      if (lead > 0) return wave.denoise(state, steps, conditions);
      const padded = tf.concat([tf.zeros([state.shape[0], window]), state], 1);
      return wave.denoise(padded, steps, conditions).slice([0, window]);
    },
  };
}
