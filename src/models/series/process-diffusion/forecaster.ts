/** The denoiser that forecasts: TimeGrad's gated blocks, convolving over the whole horizon and the columns at once. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import {
  conv1d,
  type DenseOptions,
  dense,
  gate,
  gru,
  type Layer,
  mix,
  mlp,
  type Parameters,
  sinusoids,
  unfold,
} from "../../../tensor/index.ts";
import type { Network } from "../../common/conditional/network.ts";
import type { ProcessSettings } from "./types.ts";

/** Returns the network for windows whose first `history` rows are the past. Its output is 0 on those. */
export function createForecaster(
  store: Parameters,
  { hidden, embedding, forecastBlocks, forecastWidth: width }: ProcessSettings,
  features: number,
): (history: number) => Network {
  function conv2d(name: string, outputs: number, options?: DenseOptions): Layer {
    const acrossColumns = conv1d(store, name, 3 * width, outputs, { taps: 3, ...options });
    return (x) => acrossColumns(unfold(x, 3, { axis: 1 }));
  }

  const encoder = gru(store, "history", 2 * features + 1, hidden);
  const toColumns = dense(store, "columns", hidden, features * width, { activation: "leakyRelu" });
  const [embedStep, embedTime] = ["step", "time"].map((name) =>
    mlp(store, name, [embedding, embedding, embedding], "silu", { activation: "silu" }),
  );
  const embed = dense(store, "input", 1, width, { activation: "leakyRelu" });
  const blocks = range(forecastBlocks).map((index) => ({
    step: dense(store, `block${index}.step`, embedding, width),
    time: dense(store, `block${index}.time`, embedding, width),
    convolve: conv2d(`block${index}.convolution`, 2 * width),
    past: dense(store, `block${index}.past`, width, 2 * width),
    residual: index < forecastBlocks - 1 ? dense(store, `block${index}.residual`, width, width) : null,
    skip: dense(store, `block${index}.skip`, width, width),
  }));
  const head = [conv2d("head.0", width, { activation: "leakyRelu" }), conv2d("head.1", 1, { start: 0 })];

  return (history) => ({
    side(visible, times, known): tf.Tensor[] {
      const [windows, rows] = visible.shape as number[];
      const pauses = times.map((time, at) => (at % rows > 0 ? Math.log1p(time - times[at - 1]) : 0));
      const past = tf.concat([known, visible, tf.tensor(pauses, [windows, rows, 1])], 2).slice([0, 0], [-1, history]);
      const summary = toColumns(encoder.run(past).slice([0, history - 1])).reshape([windows, 1, features, width]);
      const ahead = times
        .map((time, at) => time - times[at - (at % rows) + history - 1])
        .filter((_, at) => at % rows >= history);
      const time = embedTime(sinusoids(ahead, embedding)).reshape([windows, -1, 1, embedding]);
      return blocks.flatMap((block) => [block.time(time), block.past(summary)]);
    },
    output([, noisy], steps, side): tf.Tensor {
      const step = embedStep(sinusoids(steps, embedding)).reshape([-1, 1, 1, embedding]);
      let x = embed(noisy.slice([0, history]).expandDims(-1));
      let skips: tf.Tensor | undefined;
      blocks.forEach((block, index) => {
        const [time, past] = side.slice(2 * index);
        const gated = tf.tidy(() => gate(block.convolve(x.add(time.add(block.step(step)))).add(past)));
        skips = block.skip(gated, skips);
        if (block.residual) x = mix(Math.SQRT1_2, x, Math.SQRT1_2, block.residual(gated));
      });
      const future = head.reduce((y, layer) => layer(y), (skips as tf.Tensor).mul(1 / Math.sqrt(forecastBlocks)));
      return tf.concat([tf.zeros([noisy.shape[0], history, features]), future.squeeze([3])], 1);
    },
  });
}
