/** The denoiser as a neural process: each point sees the known ones through a kernel on their distance in time. */
import * as tf from "@tensorflow/tfjs";
import { activate, dense, mlp, type Parameters, sinusoids } from "../../../tensor/index.ts";
import type { Network } from "../../common/conditional/network.ts";

/** The name of the weight that holds the logarithm of the kernel's length. */
export const REACH = "reach";

/** `span` is a window's usual length in time. */
export function createInterpolator(store: Parameters, width: number, features: number, span: number): Network {
  const reach = store.add(REACH, [1], Math.log(0.08));
  const encode = mlp(store, "context", [2 * features, width, width], "relu");
  const embed = dense(store, "input", features, width, { activation: "relu" });
  const middle = dense(store, "middle", width, width);
  const embedStep = mlp(store, "step", [width, width, width], "relu");
  const head = mlp(store, "head", [width, width, features], "tanh");
  return {
    side(visible, times, known): tf.Tensor[] {
      const along = tf.tensor(times, [visible.shape[0], visible.shape[1] as number, 1]).div(span);
      const apart = along.sub(along.transpose([0, 2, 1])).square();
      const context = encode(tf.concat([known, visible], 2)).mul(visible.max(2, true));
      return [tf.matMul(apart.mul(reach.mul(-2).exp()).neg().exp(), context)];
    },
    output: ([, noisy], steps, [context]) =>
      head(activate(middle(embed(noisy, context)).add(embedStep(sinusoids(steps, width)).expandDims(1)), "relu")),
  };
}
