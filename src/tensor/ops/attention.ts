import * as tf from "@tensorflow/tfjs";
import { launch } from "../kernels/launch.ts";
import { isPlain } from "../kernels/plain.ts";
import { aroundAxis, expectShape, fuse } from "./fuse.ts";

export interface AttendOptions {
  heads: number;
  /** The axis of positions; by default the one before the channels. All other axes are batch axes. */
  axis?: number;
  /** A query sees no key at a later position. */
  causal?: boolean;
  /** The keys' shape without channels: 1 where a key may be seen. If none may, all weigh the same. */
  keyMask?: tf.Tensor;
}

/** [outer, positions, inner, channels] -> [outer x inner x heads, positions, depth] */
function byHead(x: tf.Tensor, axis: number, heads: number): tf.Tensor {
  const [outer, length, inner, width] = aroundAxis(x, axis);
  const split = x.reshape([outer, length, inner * heads, width / heads]);
  return split.transpose([0, 2, 1, 3]).reshape([-1, length, width / heads]);
}

/** The softmax itself, [batch axes as one, heads, queries, keys], for views that draw it. */
export function attentionWeights(q: tf.Tensor, k: tf.Tensor, options: AttendOptions): tf.Tensor {
  const { heads, axis = -2, causal, keyMask } = options;
  const [, queries, , width] = aroundAxis(q, axis);
  const keys = aroundAxis(k, axis)[1];
  const products = tf.matMul(byHead(q, axis, heads), byHead(k, axis, heads), false, true);
  let scores = products.mul(Math.sqrt(heads / width)).reshape([-1, heads, queries, keys]);
  if (keyMask) scores = scores.add(byHead(keyMask.expandDims(-1), axis, 1).reshape([-1, 1, 1, keys]).sub(1).mul(1e9));
  if (causal) {
    // Lower than any masked key, so that the future stays unseen even when the whole past is masked.
    const later = Float32Array.from({ length: queries * keys }, (_, at) =>
      at % keys > Math.floor(at / keys) ? -4e9 : 0,
    );
    scores = scores.add(tf.tensor(later, [queries, keys]));
  }
  return tf.softmax(scores);
}

/** Multi-head softmax attention on projected tensors. Keys and values may have another length than the queries. */
export function attend(q: tf.Tensor, k: tf.Tensor, v: tf.Tensor, options: AttendOptions): tf.Tensor {
  const { heads, axis = -2, causal = false, keyMask } = options;
  const [outer, queries, inner, width] = aroundAxis(q, axis);
  const keys = aroundAxis(k, axis)[1];
  const depth = width / heads;
  if (!Number.isInteger(depth)) throw new RangeError(`${heads} heads do not divide a width of ${width}.`);
  expectShape("key of an attention", k, q.shape.with(axis, keys));
  expectShape("value of an attention", v, k.shape);
  expectShape("key mask of an attention", keyMask, k.shape.slice(0, -1));
  if (isPlain()) {
    const mixed = tf.matMul(attentionWeights(q, k, options).reshape([-1, queries, keys]), byHead(v, axis, heads));
    return mixed
      .reshape([outer, inner * heads, queries, depth])
      .transpose([0, 2, 1, 3])
      .reshape(q.shape);
  }
  const args = [outer, queries, keys, inner, heads, depth];
  const scratchBytes = 16 * ((queries + keys) * (depth + 3) + (queries + 1) * keys);
  return fuse(
    { q, k, v },
    (taped) => {
      const kept = taped ? [Math.ceil((outer * inner * heads) / 4) * 4 * queries * keys] : undefined;
      const request = { reads: [q, k, v, keyMask], writes: [q.shape, kept], args: [...args, +causal], scratchBytes };
      const [y, weights] = launch("attention", request);
      return [y, { q, k, v, weights }];
    },
    (dy, saved) => {
      const reads = [saved.q, saved.k, saved.v, saved.weights, dy];
      const [dq, dk, dv] = launch("attentionGradient", {
        reads,
        writes: [q.shape, k.shape, v.shape],
        args,
        scratchBytes,
      });
      return { q: () => dq, k: () => dk, v: () => dv };
    },
  );
}
