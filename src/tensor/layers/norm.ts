import * as tf from "@tensorflow/tfjs";
import { film, normalise } from "../ops/normalise.ts";
import type { Parameters } from "../parameters.ts";
import type { DenseOptions, Layer } from "./dense.ts";
import { dense } from "./dense.ts";

export function layerNorm(store: Parameters, name: string, width: number): Layer {
  const gain = store.add(`${name}.gain`, [width], 1);
  const bias = store.add(`${name}.bias`, [width], 0);
  return (x) => normalise(x, gain, bias);
}

/** `step` is the step's embedding, [scenes or 1, width]. */
export type Conditioned = (x: tf.Tensor, step: tf.Tensor) => tf.Tensor;

/** A LayerNorm whose scale and shift come from the step. By default it starts as a plain one. */
export function adaptiveNorm(
  store: Parameters,
  name: string,
  width: number,
  stepWidth: number,
  options: DenseOptions = { start: 0 },
): Conditioned {
  const [gain, bias] = [1, 0].map((value) => store.constant(() => tf.fill([width], value)));
  const modulation = dense(store, name, stepWidth, 2 * width, options);
  return (x, step) => film(normalise(x, gain, bias), modulation(step));
}
