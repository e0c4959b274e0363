/** The denoiser that generates: a two-layer bidirectional GRU over the values, their times and the step. */
import * as tf from "@tensorflow/tfjs";
import { dense, gru, type Parameters, sinusoids } from "../../../tensor/index.ts";
import type { Network } from "../../common/conditional/network.ts";

export function createGenerator(store: Parameters, width: number, features: number): Network {
  const embed = dense(store, "input", features, width);
  const firstState = dense(store, "state", width, width);
  const layers = [3 * width, 2 * width].map((inputs, index) =>
    ["onward", "back"].map((way) => gru(store, `gru${index}.${way}`, inputs, width)),
  );
  const head = dense(store, "head", 2 * width, features);
  return {
    side: (visible, times) => [sinusoids(times, width).reshape([visible.shape[0], -1, width])],
    output([, noisy], steps, [times]): tf.Tensor {
      const [windows, rows] = noisy.shape as number[];
      const step = sinusoids(steps, width).tile([windows / steps.length, 1]);
      const state = firstState(step);
      const input = tf.concat([embed(noisy), times, step.expandDims(1).tile([1, rows, 1])], 2);
      const hidden = layers.reduce(
        (x, [onward, back]) =>
          tf.tidy(() => tf.concat([onward.run(x, { state }), back.run(x, { state, reverse: true })], 2)),
        input,
      );
      return head(hidden);
    },
  };
}
