import * as tf from "@tensorflow/tfjs";
import { launch } from "../kernels/launch.ts";
import { isPlain } from "../kernels/plain.ts";
import { expectShape, fuse, widthOf } from "./fuse.ts";

/** LayerNorm over the last axis, with 1e-5 added to the variance. */
export function normalise(x: tf.Tensor, gain: tf.Tensor, bias: tf.Tensor): tf.Tensor {
  const width = widthOf(x);
  expectShape("gain of a LayerNorm", gain, [width]);
  expectShape("bias of a LayerNorm", bias, [width]);
  if (isPlain()) {
    const centred = x.sub(x.mean(-1, true));
    const precision = tf.rsqrt(centred.square().mean(-1, true).add(1e-5));
    return centred.mul(precision).mul(gain).add(bias);
  }
  const args = [x.size / width, width];
  return fuse(
    { x, gain, bias },
    () => {
      const [y, moments] = launch("layerNorm", { reads: [x, gain, bias], writes: [x.shape, [args[0], 2]], args });
      return [y, { x, gain, moments }];
    },
    (dy, saved) => {
      const reads = [saved.x, saved.gain, saved.moments, dy];
      const [dx, dGain, dBias] = launch("layerNormGradient", { reads, writes: [x.shape, [width], [width]], args });
      return { x: () => dx, gain: () => dGain, bias: () => dBias };
    },
  );
}

/** FiLM: (1 + scale) x + shift. `modulation` is [batch, 2 x width], scales first; a batch of 1 serves all of `x`. */
export function film(x: tf.Tensor, modulation: tf.Tensor): tf.Tensor {
  const width = widthOf(x);
  const groups = modulation.shape[0] === 1 ? 1 : x.shape[0];
  expectShape("modulation of a FiLM", modulation, [groups, 2 * width]);
  const args = [groups, x.size / (groups * width), width];
  if (isPlain()) {
    const [scale, shift] = tf.split(modulation.expandDims(1), 2, 2);
    return x.reshape(args).mul(scale.add(1)).add(shift).reshape(x.shape);
  }
  return fuse(
    { x, modulation },
    () => [launch("film", { reads: [x, modulation], writes: [x.shape], args })[0], { x, modulation }],
    (dy, saved) => {
      const reads = [saved.x, saved.modulation, dy];
      const [dx, dModulation] = launch("filmGradient", { reads, writes: [x.shape, modulation.shape], args });
      return { x: () => dx, modulation: () => dModulation };
    },
  );
}
