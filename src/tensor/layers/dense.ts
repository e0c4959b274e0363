import type * as tf from "@tensorflow/tfjs";
import type { Activation } from "../kernels/activations.ts";
import { affine } from "../ops/affine.ts";
import { type Parameters, type Start, uniformStart } from "../parameters.ts";

export type Layer = (x: tf.Tensor) => tf.Tensor;

/** `addend` has the result's shape and is added before the activation. */
export type Dense = (x: tf.Tensor, addend?: tf.Tensor) => tf.Tensor;

export interface DenseOptions {
  activation?: Activation;
  bias?: boolean;
  /** For weights and bias; by default uniform within 1 / sqrt(inputs), as in PyTorch. */
  start?: Start;
}

export function dense(
  store: Parameters,
  name: string,
  inputs: number,
  outputs: number,
  options: DenseOptions = {},
): Dense {
  const { activation, start = uniformStart(1 / Math.sqrt(inputs)) } = options;
  const weight = store.add(`${name}.weight`, [inputs, outputs], start);
  const bias = options.bias === false ? undefined : store.add(`${name}.bias`, [outputs], start);
  return (x, addend) => affine(x, weight, { bias, addend, activation });
}

/** Dense layers through `widths`, from inputs to outputs, with the activation after all but the last. */
export function mlp(
  store: Parameters,
  name: string,
  widths: number[],
  activation: Activation,
  last: DenseOptions = {},
): Layer {
  const layers = widths
    .slice(1)
    .map((outputs, at) =>
      dense(store, `${name}.${at}`, widths[at], outputs, at < widths.length - 2 ? { activation } : last),
    );
  return (x) => layers.reduce((hidden, layer) => layer(hidden), x);
}
