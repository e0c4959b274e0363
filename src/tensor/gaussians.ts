/** Diagonal Gaussians, as variational autoencoders use them. Results are per cell; the caller sums them. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../numeric/random.ts";
import { noise } from "./ops/noise.ts";
import { untaped } from "./ops/untaped.ts";

export interface Gaussian {
  mean: tf.Tensor;
  /** The logarithm of the standard deviation. */
  logSpread: tf.Tensor;
}

const HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** Nearly the identity about 0, and never beyond `bound`. Unlike a clip, it leaves a gradient. */
export function softBound(x: tf.Tensor, bound = 5): tf.Tensor {
  return tf.tanh(x.div(bound)).mul(bound);
}

/** Reads the channels as means, then log deviations. Those are bounded, and start near `start`. */
export function gaussianOf(channels: tf.Tensor, start = 0): Gaussian {
  const [mean, raw] = tf.split(channels, 2, channels.rank - 1);
  return { mean, logSpread: softBound(raw.add(start)) };
}

/** A draw that gradients pass through (Kingma and Welling 2014). */
export function reparameterise({ mean, logSpread }: Gaussian, random: Random): tf.Tensor {
  return mean.add(logSpread.exp().mul(noise(mean.shape, random)));
}

/** `x` and the Gaussian broadcast against each other. */
export function logDensity(x: tf.Tensor, { mean, logSpread }: Gaussian): tf.Tensor {
  const standard = x.sub(mean).mul(logSpread.neg().exp());
  return standard.mul(standard).mul(-0.5).sub(logSpread.add(HALF_LOG_TWO_PI));
}

/** KL(q, p). Without `p`, against the standard normal. */
export function gaussianKl(q: Gaussian, p?: Gaussian): tf.Tensor {
  const logRatio = p ? q.logSpread.sub(p.logSpread) : q.logSpread;
  const distance = p ? q.mean.sub(p.mean).mul(p.logSpread.neg().exp()) : q.mean;
  return logRatio.mul(2).exp().add(distance.mul(distance)).sub(1).mul(0.5).sub(logRatio);
}

/** The log of the mean of exp along an axis, which it removes, without overflow. */
export function logMeanExp(x: tf.Tensor, axis: number): tf.Tensor {
  const peak = untaped(() => x.max(axis, true));
  return x.sub(peak).exp().mean(axis, true).log().add(peak).squeeze([axis]);
}
