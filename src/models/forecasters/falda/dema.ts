/** DEMA, the denoiser of the residual (eq. 12-16). States are [series, draws, width]. */
import * as tf from "@tensorflow/tfjs";
import { clamp } from "../../../numeric/summary.ts";
import type { Conditioned } from "../../../tensor/index.ts";
import { activate, adaptiveNorm, affine, dense, type Parameters, sinusoids } from "../../../tensor/index.ts";
import type { ForecastShape } from "../common/windows.ts";

const AVERAGE_TAPS = 25;

/** Estimates the clean residual of [series, draws, horizon]. `condition` is [series, window]; `steps` one for each window, or one. */
export type Dema = (noisy: tf.Tensor, steps: number[], condition: tf.Tensor) => tf.Tensor;

/** A moving average as a matrix, with the edge values repeated. */
export function averaging(width: number, taps: number): tf.Tensor {
  const weights = new Float32Array(width * width);
  for (let to = 0; to < width; to++) {
    for (let tap = 0; tap < taps; tap++)
      weights[clamp(to + tap - (taps - 1) / 2, 0, width - 1) * width + to] += 1 / taps;
  }
  return tf.tensor(weights, [width, width]);
}

export function demaLayer(store: Parameters, name: string, width: number): Conditioned {
  const average = store.constant(() => averaging(width, AVERAGE_TAPS));
  const [season, trend] = ["season", "trend"].map((part) => ({
    norm: adaptiveNorm(store, `${name}.${part}.modulation`, width, width),
    gate: dense(store, `${name}.${part}.gate`, width, width, { start: 0 }),
  }));
  const output = dense(store, `${name}.output`, width, width);
  return (hidden, embedded) => {
    const smooth = affine(hidden, average);
    const joined = season.norm(hidden.sub(smooth), embedded).add(trend.norm(smooth, embedded));
    return hidden.add(output(joined).mul(season.gate(embedded, trend.gate(embedded)).expandDims(1)));
  };
}

export function createDema(store: Parameters, { window, horizon }: ForecastShape, width: number, blocks: number): Dema {
  const input = dense(store, "dema.input", horizon, width);
  const step = dense(store, "dema.step", width, width);
  const side = dense(store, "dema.condition", window, width);
  const layers = Array.from({ length: blocks }, (_, at) => demaLayer(store, `dema.layer${at}`, width));
  const norm = adaptiveNorm(store, "dema.decoder.modulation", width, width);
  const output = dense(store, "dema.output", width, horizon, { start: 0 });
  return (noisy, steps, condition) => {
    const levels = step(sinusoids(steps, width)).expandDims(1);
    const embedded = activate(
      side(condition).reshape([steps.length, -1, width]).add(levels).reshape([-1, width]),
      "silu",
    );
    return output(
      norm(
        layers.reduce((hidden, layer) => layer(hidden, embedded), input(noisy)),
        embedded,
      ),
    );
  };
}
