/** Two typical networks with a loss, for timing a machine. */
import type * as tf from "@tensorflow/tfjs";
import { createRandom } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { mlp } from "./layers/dense.ts";
import { encoderLayer } from "./layers/encoder.ts";
import { noise } from "./ops/noise.ts";
import type { Parameters } from "./parameters.ts";

/** Builds a network in the store and returns its loss on a fixed batch of the given size. */
export type Workload = (store: Parameters, batch: number) => () => tf.Tensor;

/** Five dense layers of StaTS's size; a full batch is 224 rows. */
export const MLP_WIDTHS: readonly number[] = [192, 256, 256, 256, 256, 192];
export const MLP_BATCH = 224;

/** A full batch is 16 windows of 48 x 7 cells. */
export const ATTENTION_BATCH = 16;

function regression(store: Parameters, shape: number[], network: (x: tf.Tensor) => tf.Tensor): () => tf.Tensor {
  const [x, y] = [1, 2].map((seed) => store.constant(() => noise(shape, createRandom(seed))));
  return () => network(x).sub(y).square().mean();
}

export const mlpWorkload: Workload = (store, batch) =>
  regression(store, [batch, MLP_WIDTHS[0]], mlp(store, "mlp", [...MLP_WIDTHS], "silu"));

/** Two blocks of attention along time and across features, at a width of 32. */
export const attentionWorkload: Workload = (store, batch) => {
  const layers = range(4).map((at) => encoderLayer(store, `layer${at}`, 32, { heads: 4, hidden: 32 }));
  return regression(store, [batch, 48, 7, 32], (x) =>
    layers.reduce((y, layer, at) => layer(y, { axis: 1 + (at % 2) }), x),
  );
};
