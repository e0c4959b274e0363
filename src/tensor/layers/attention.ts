import * as tf from "@tensorflow/tfjs";
import { type AttendOptions, attend, attentionWeights } from "../ops/attention.ts";
import type { Parameters } from "../parameters.ts";
import type { Layer } from "./dense.ts";
import { dense } from "./dense.ts";

export interface AttentionCall extends Omit<AttendOptions, "heads"> {
  /** Where keys and values come from, for cross-attention. */
  context?: tf.Tensor;
  /** Is handed the softmax, as `attentionWeights` shapes it, for a view. */
  watch?(weights: tf.Tensor): void;
}

export type Attention = (x: tf.Tensor, call?: AttentionCall & { addend?: tf.Tensor }) => tf.Tensor;

export function projections(
  store: Parameters,
  name: string,
  inputs: number,
  width: number,
): Record<"query" | "key" | "value", Layer> {
  return {
    query: dense(store, `${name}.query`, inputs, width),
    // A bias on the keys moves all of a query's scores alike, which the softmax undoes.
    key: dense(store, `${name}.key`, inputs, width, { bias: false }),
    value: dense(store, `${name}.value`, inputs, width),
  };
}

/** Multi-head attention with its four projections. */
export function attention(store: Parameters, name: string, width: number, heads: number): Attention {
  const { query, key, value } = projections(store, name, width, width);
  const output = dense(store, `${name}.output`, width, width);
  return (x, { context = x, addend, watch, ...options } = {}) => {
    watch?.(attentionWeights(query(x), key(context), { ...options, heads }));
    // Memory that is freed early is reused while it is still in the cache.
    const mixed = tf.tidy(() => attend(query(x), key(context), value(context), { ...options, heads }));
    return output(mixed, addend);
  };
}
