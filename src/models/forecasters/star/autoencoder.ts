/** Stage one: a future as a pyramid of residual token maps. Series are [series, time], maps [series, tokens, width]. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { affine, conv1d, dense, type Layer, mix, type Parameters } from "../../../tensor/index.ts";
import { resampling, scalePoints, scaleSizes, strideOf, tokensIn } from "./scales.ts";

export interface PyramidSizes {
  window: number;
  horizon: number;
  patch: number;
  width: number;
}

export interface Pyramid {
  split(tokens: tf.Tensor): tf.Tensor[];
  /** The running sums F_1 to F_K. */
  join(residuals: tf.Tensor[]): tf.Tensor[];
}

export interface Autoencoder extends Pyramid {
  /** Tokens at each scale. */
  scales: number[];
  encodeHistory: Layer;
  encodeFuture: Layer;
  decode: Layer;
  /** The target of each scale. */
  blur(future: tf.Tensor): tf.Tensor[];
}

function resampleLast(store: Parameters, from: number, to: number): Layer {
  const matrix = store.constant(() => tf.tensor(resampling(from, to), [from, to]));
  return (x) => affine(x, matrix);
}

export function resampleTokens(store: Parameters, from: number, to: number): Layer {
  if (from === to) return (x) => x;
  const resample = resampleLast(store, from, to);
  return (x) => resample(x.transpose([0, 2, 1])).transpose([0, 2, 1]);
}

/** `smooth` holds the paper's phi of each scale. */
export function createPyramid(store: Parameters, scales: number[], smooth: Layer[]): Pyramid {
  const full = scales[scales.length - 1];
  const down = scales.map((size) => resampleTokens(store, full, size));
  const up = scales.map((size) => resampleTokens(store, size, full));
  const lift = (residual: tf.Tensor, scale: number): tf.Tensor => smooth[scale](up[scale](residual));
  return {
    split(tokens): tf.Tensor[] {
      const residuals = [down[0](tokens)];
      for (let scale = 1, rest = tokens; scale < scales.length; scale++) {
        rest = rest.sub(lift(residuals[scale - 1], scale - 1));
        residuals.push(down[scale](rest));
      }
      return residuals;
    },
    join(residuals): tf.Tensor[] {
      const sums = residuals.map(lift);
      for (let scale = 1; scale < sums.length; scale++) sums[scale] = sums[scale].add(sums[scale - 1]);
      return sums;
    },
  };
}

/** Half-overlapping patches, with the last value repeated beyond the end. */
function patching(store: Parameters, rows: number, patch: number): Layer {
  const tokens = tokensIn(rows, patch);
  const picks = new Float32Array(rows * tokens * patch);
  for (const at of range(tokens * patch)) {
    const row = Math.min(Math.floor(at / patch) * strideOf(patch) + (at % patch), rows - 1);
    picks[row * tokens * patch + at] = 1;
  }
  const matrix = store.constant(() => tf.tensor(picks, [rows, tokens * patch]));
  return (series) => affine(series, matrix).reshape([-1, tokens, patch]);
}

export function createAutoencoder(store: Parameters, { window, horizon, patch, width }: PyramidSizes): Autoencoder {
  const tokens = tokensIn(horizon, patch);
  const scales = scaleSizes(tokens);
  const embed = dense(store, "encoder", patch, width);
  const project = dense(store, "decoder", tokens * width, horizon);
  const smooth = scales.map((_, scale): Layer => {
    const convolve = conv1d(store, `smooth.${scale}`, width, width, { taps: 3 });
    return (x) => mix(0.5, x, 0.5, convolve(x));
  });
  const [ofHistory, ofFuture] = [window, horizon].map((rows) => patching(store, rows, patch));
  const blurs = scalePoints(horizon, patch).map((points) => [
    resampleLast(store, horizon, points),
    resampleLast(store, points, horizon),
  ]);
  return {
    ...createPyramid(store, scales, smooth),
    scales,
    encodeHistory: (history) => embed(ofHistory(history)),
    encodeFuture: (future) => embed(ofFuture(future)),
    decode: (sum) => project(sum.reshape([-1, tokens * width])),
    blur: (future) => blurs.map(([down, up]) => up(down(future))),
  };
}
