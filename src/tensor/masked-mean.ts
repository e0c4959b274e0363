import type * as tf from "@tensorflow/tfjs";

/** The mean of `values` where `mask`, of the same shape, is 1; 0 if it is nowhere. */
export function maskedMean(values: tf.Tensor, mask: tf.Tensor): tf.Tensor {
  return values.mul(mask).sum().div(mask.sum().maximum(1));
}
