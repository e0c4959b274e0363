/** D3M's autoregressive forecasts: two GRU layers read the past, and condition the diffusion of the next row. */
import * as tf from "@tensorflow/tfjs";
import { cleanLimit } from "../../../diffusion/sampler.ts";
import { perDraw } from "../../../diffusion/tensor-space.ts";
import { dense, gru, type Loss, type Parameters, read } from "../../../tensor/index.ts";
import { mapEvents } from "../../apply.ts";
import { spreadShares } from "../../common/conditional/examples.ts";
import type { Pass } from "../../common/conditional/network.ts";
import type { TimedWindows } from "../../common/conditional/windows.ts";
import { twoHeadedLoss } from "./loss.ts";
import { forecastingMixers, type Heads, twoHeaded } from "./network.ts";
import { processOf } from "./process.ts";
import { type Diffused, descend } from "./sampler.ts";
import { type Scaled, scaleWindows } from "./scaling.ts";
import type { D3mTask, Units } from "./task.ts";
import type { D3mSettings, D3mState } from "./types.ts";

/** Values per feature that the past is turned into. */
const CUES = 3;

/** `count` rows from `first` on, of [windows, rows, any]. */
function rowsOf(x: tf.Tensor, first: number, count: number): tf.Tensor {
  return x.slice([0, first, 0], [-1, count, -1]);
}

export function createForecaster(
  store: Parameters,
  settings: D3mSettings,
  { features, window, changes }: Omit<D3mState, "checkpoint">,
): D3mTask {
  const { width, embedding } = settings;
  const process = processOf(settings);
  const layers = [gru(store, "gru0", (changes ? 2 : 1) * features, width), gru(store, "gru1", width, width)];
  const cuesOf = dense(store, "cues", width, CUES * features);
  const contextOf = dense(store, "context", width, embedding);
  const network = twoHeaded(store, settings, {
    features,
    inputs: 1 + CUES,
    mixers: (name) => forecastingMixers(store, name, settings),
  });

  const readable = (diffused: tf.Tensor, levels: tf.Tensor): tf.Tensor =>
    changes ? tf.concat([diffused, levels], diffused.rank - 1) : diffused;

  /** Both layers' states after each of the first `rows` rows. */
  function remember({ diffused, levels }: Scaled, { shape }: TimedWindows, rows: number): tf.Tensor[] {
    const first = layers[0].run(rowsOf(readable(tf.tensor(diffused, shape), tf.tensor(levels, shape)), 0, rows));
    return [first, layers[1].run(first)];
  }

  function sideFor(count: number): tf.Tensor[] {
    const blank = tf.zeros([count, 1, features]);
    return network.side(blank, new Float32Array(count), blank);
  }

  /** `memory` is [count, width] and `noisy` is [count, 1, features]. */
  function predict(memory: tf.Tensor, noisy: tf.Tensor, times: number[], side: tf.Tensor[], pass?: Pass): Heads {
    const cues = tf.split(cuesOf(memory).reshape([-1, CUES, features]), CUES, 1);
    return network.predict([noisy, ...cues], times, side, { ...pass, context: contextOf(memory) });
  }

  return {
    loss(batch, random): Loss {
      const scaled = scaleWindows(batch, window, changes);
      const ahead = batch.shape[1] - window;
      const memory = rowsOf(remember(scaled, batch, window + ahead - 1)[1], window - 1, ahead).reshape([-1, width]);
      const [clean, targets] = [scaled.diffused, scaled.known].map((grid) =>
        rowsOf(tf.tensor(grid, batch.shape), window, ahead).reshape([-1, 1, features]),
      );
      const times = spreadShares(memory.shape[0], random);
      const side = sideFor(times.length);
      return twoHeadedLoss(process, { clean, targets, times }, (noisy) => predict(memory, noisy, times, side), random);
    },

    async *draw(windows, draws, descent): AsyncGenerator<number, Float32Array> {
      const [count, rows] = [windows.shape[0] * draws, windows.shape[1]];
      const scaled = scaleWindows(windows, window, changes);
      const limit = cleanLimit(scaled.diffused);
      const lastOf = (x: tf.Tensor): tf.Tensor => perDraw(rowsOf(x, window - 1, 1), draws).reshape([count, -1]);
      const [scale, centre, ...side] = tf.tidy(() => [
        ...[scaled.scale, scaled.centre].map((grid) => perDraw(tf.tensor(grid).reshape([-1, features]), draws)),
        ...sideFor(count),
      ]);
      // The latest row's levels, then each layer's state.
      let carried = tf.tidy(() =>
        [tf.tensor(scaled.levels, windows.shape), ...remember(scaled, windows, window)].map(lastOf),
      );
      const drawn: tf.Tensor[] = [];
      try {
        for (let row = window; row < rows; row++) {
          const [before, lower, upper] = carried;
          const diffused: Diffused = {
            shape: [count, 1, features],
            row,
            limit,
            predict: (state, t, pass) => predict(upper, state, [t], side, pass),
          };
          const next = yield* mapEvents(
            descend(process, diffused, descent),
            (done) => (row - window + done) / (rows - window),
          );
          carried = tf.tidy(() => {
            const flat = next.reshape([count, features]);
            const levels = changes ? before.add(flat.mul(scale)) : flat.mul(scale).sub(centre);
            const first = layers[0].step(readable(flat, levels), lower);
            return [levels, first, layers[1].step(first, upper)];
          });
          drawn.push(carried[0].add(centre));
          tf.dispose([next, before, lower, upper]);
        }
        return await read(() => tf.concat([tf.zeros([count, window * features]), ...drawn], 1));
      } finally {
        tf.dispose([scale, centre, side, carried, drawn]);
      }
    },

    units(only, drawn): Units {
      const { scale, centre, levels } = scaleWindows(only, window, changes);
      const before = (at: number): number => {
        const cell = (at % only.values.length) - features;
        return cell >= window * features ? drawn[at - features] : (levels[cell] ?? 0) + centre[at % features];
      };
      return {
        base: drawn.map((_, at) => (changes ? before(at) : 0)),
        scale: drawn.map((_, at) => scale[at % features]),
      };
    },
  };
}
