/** D3M's damped moving average and gated attention (Yan et al. 2024, section 3.2). Sequences are [count, length, channels]. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import {
  activate,
  dense,
  filterChannels,
  layerNorm,
  lookup,
  normalStart,
  type Parameters,
  type Start,
} from "../../../tensor/index.ts";
import type { Pass } from "../../common/conditional/network.ts";

/** Eq. 15 as a causal convolution. It shows its kernel as "average", [length, channels], with the latest position last. */
export function dampedAverage(
  store: Parameters,
  name: string,
  width: number,
  states: number,
): (x: tf.Tensor, watch?: Pass["watch"]) => tf.Tensor {
  const vectors = (part: string, start: Start): tf.Tensor => store.add(`${name}.${part}`, [states, width], start);
  const [rateLogit, dampingLogit] = ["rate", "damping"].map((part) => vectors(part, normalStart(1)));
  const [inward, outward] = [vectors("in", 1), vectors("out", (random) => (1 + random.normal()) / states)];
  return (x, watch) => {
    const length = x.shape[x.rank - 2];
    const rate = activate(rateLogit, "sigmoid");
    const kept = tf.sub(1, rate.mul(activate(dampingLogit, "sigmoid"))).add(1e-7);
    const lags = tf.tensor(range(length).reverse(), [length, 1, 1]);
    const kernel = lags.mul(kept.log()).exp().mul(rate.mul(inward).mul(outward)).sum(1);
    watch?.("average", kernel);
    return filterChannels(x, kernel, { causal: true });
  };
}

export interface AttentionSizes {
  width: number;
  keyWidth: number;
  valueWidth: number;
  /** Positions that attend to one another, with a learned bias for each offset. Null for all, with no bias. */
  chunk: number | null;
}

/** `smooth` is `x` after the moving average. `watch` is handed [count, chunks, chunk (query), chunk (key)]. */
export type GatedAttention = (x: tf.Tensor, smooth: tf.Tensor, watch?: (weights: tf.Tensor) => void) => tf.Tensor;

/** [count, length, channels] -> [count x chunks, size, channels]. Values padded with zeros add nothing. */
function inChunks(x: tf.Tensor, size: number): tf.Tensor {
  const [count, length, width] = x.shape as number[];
  const lacking = (size - (length % size)) % size;
  return (lacking ? tf.concat([x, tf.zeros([count, lacking, width])], 1) : x).reshape([-1, size, width]);
}

export function gatedAttention(store: Parameters, name: string, sizes: AttentionSizes): GatedAttention {
  const { width, keyWidth, valueWidth, chunk } = sizes;
  const silu = { activation: "silu" } as const;
  // Squared scores have no bound, and training diverges without this.
  const norm = layerNorm(store, `${name}.norm`, width);
  const shared = dense(store, `${name}.shared`, width, keyWidth, silu);
  // Scores start above zero, since one below it gets no gradient.
  const [query, key] = ["query", "key"].map((role) => {
    const scale = store.add(`${name}.${role}.scale`, [keyWidth], (random) => 1 + 0.5 * random.normal());
    const shift = store.add(`${name}.${role}.shift`, [keyWidth], 0.25);
    return (z: tf.Tensor): tf.Tensor => z.mul(scale).add(shift);
  });
  const offsets = chunk && store.add(`${name}.offsets`, [2 * chunk - 1, 1], 1 / Math.sqrt(chunk));
  const value = dense(store, `${name}.value`, width, valueWidth, silu);
  const reset = dense(store, `${name}.reset`, width, valueWidth, silu);
  const update = dense(store, `${name}.update`, width, width, { activation: "sigmoid" });
  const ofSmooth = dense(store, `${name}.candidate.smooth`, width, width);
  const candidate = dense(store, `${name}.candidate.mixed`, valueWidth, width, { ...silu, bias: false });

  return (x, smooth, watch) => {
    const [count, length] = x.shape as number[];
    const size = Math.min(chunk ?? length, length);
    const z = inChunks(shared(norm(smooth)), size);
    let scores = tf.matMul(query(z), key(z), false, true).mul(1 / size);
    if (chunk && offsets) {
      const indices = range(size).map((from) => range(size).map((to) => to - from + chunk - 1));
      scores = scores.add(lookup(offsets, tf.tensor(indices, [size, size], "int32")).reshape([size, size]));
    }
    const positive = activate(scores, "relu");
    const weights = positive.mul(positive);
    watch?.(weights);
    const padded = tf.matMul(weights, inChunks(value(x), size)).reshape([count, -1, valueWidth]);
    const mixed = length % size ? padded.slice([0, 0, 0], [-1, length, -1]) : padded;
    return x.add(update(smooth).mul(candidate(reset(smooth).mul(mixed), ofSmooth(smooth)).sub(x)));
  };
}
