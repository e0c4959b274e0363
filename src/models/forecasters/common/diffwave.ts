/** DiffWave's stack of gated, dilated convolutions (Kong et al. 2021). It takes and gives planes of [series, time]. */
import * as tf from "@tensorflow/tfjs";
import type { Dataset } from "../../../table/dataset.ts";
import { conv1d, dense, gate, mlp, type Parameters, sinusoids } from "../../../tensor/index.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { WaveSettings } from "./diffwave-settings.ts";
import type { ForecastExamples } from "./examples.ts";
import { singleColumns, type WindowSource } from "./series.ts";

export interface WaveSizes {
  /** Series that make one example: a window's columns, or 1. */
  columns: number;
  width: number;
  embedding: number;
  dilations: number[];
  /** Channels of the side input. */
  side: number;
}

export interface DiffWave {
  /** What each block adds for a side input of [examples, time, side]. It serves every step. */
  condition(side: tf.Tensor): tf.Tensor[];
  /** `steps` has one entry for each example, or one for all. */
  denoise(state: tf.Tensor, steps: number[], conditions: tf.Tensor[]): tf.Tensor;
}

/** Planes as [examples, time, columns x planes]. */
export function asChannels(planes: tf.Tensor[], columns: number): tf.Tensor {
  const length = planes[0].shape[1] as number;
  const turned = planes.map((plane) =>
    columns === 1 ? plane.reshape([-1, length, 1]) : plane.reshape([-1, columns, length]).transpose([0, 2, 1]),
  );
  return turned.length === 1 ? turned[0] : tf.concat(turned, 2);
}

export function diffWave(store: Parameters, sizes: WaveSizes): DiffWave {
  const { columns, width, embedding, dilations, side } = sizes;
  const input = dense(store, "input", columns, width, { activation: "relu" });
  const embed = mlp(store, "step", [embedding, 2 * embedding, 2 * embedding], "silu", { activation: "silu" });
  const blocks = dilations.map((dilation, at) => ({
    step: dense(store, `block${at}.step`, 2 * embedding, width),
    side: dense(store, `block${at}.side`, side, 2 * width, { bias: false }),
    convolve: conv1d(store, `block${at}.convolve`, width, 2 * width, { taps: 3, dilation }),
    residual: at < dilations.length - 1 ? dense(store, `block${at}.residual`, width, width) : null,
    skip: dense(store, `block${at}.skip`, width, width),
  }));
  const head = dense(store, "head", width, width, { activation: "relu" });
  const output = dense(store, "output", width, columns, { start: 0 });
  return {
    condition: (values) => blocks.map((block) => block.side(values)),
    denoise(state, steps, conditions): tf.Tensor {
      const step = embed(sinusoids(steps, embedding));
      let [hidden, skips]: tf.Tensor[] = [input(asChannels([state], columns))];
      blocks.forEach((block, at) => {
        const gated = tf.tidy(() => gate(block.convolve(hidden.add(block.step(step).expandDims(1)), conditions[at])));
        skips = block.skip(gated, skips);
        if (block.residual) hidden = block.residual(gated, hidden).mul(Math.SQRT1_2);
      });
      return output(head(skips.mul(blocks.length ** -0.5)))
        .transpose([0, 2, 1])
        .reshape(state.shape);
    },
  };
}

/** Whole windows, or single columns of them. */
export function waveExamples(data: Dataset, examples: ForecastExamples, settings: WaveSettings): WindowSource {
  const { window, horizon } = examples.shape;
  if (!settings.acrossColumns) return singleColumns(data, examples, batchSize(settings, window + horizon));
  return { data, pick: (random) => examples.pick(random) };
}
