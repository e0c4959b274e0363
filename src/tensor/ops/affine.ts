import * as tf from "@tensorflow/tfjs";
import { ACTIVATIONS, type Activation } from "../kernels/activations.ts";
import { launch } from "../kernels/launch.ts";
import { isPlain } from "../kernels/plain.ts";
import { activate, launchActivation } from "./activation.ts";
import { expectShape, fuse, widthOf } from "./fuse.ts";

export interface AffineOptions {
  bias?: tf.Tensor;
  /** Of the result's shape, added before the activation: a residual connection at no cost. */
  addend?: tf.Tensor;
  activation?: Activation;
}

/** activation(x weight + bias + addend), along the last axis of `x` of any rank. `weight` is [inputs, outputs]. */
export function affine(x: tf.Tensor, weight: tf.Tensor, options: AffineOptions = {}): tf.Tensor {
  const { bias, addend, activation = "none" } = options;
  const [inputs, outputs] = weight.shape as [number, number];
  const rows = x.size / widthOf(x);
  const shape = x.shape.with(-1, outputs);
  expectShape("input of a dense layer", x, x.shape.with(-1, inputs));
  expectShape("weight of a dense layer", weight, [inputs, outputs]);
  expectShape("bias of a dense layer", bias, [outputs]);
  expectShape("addend of a dense layer", addend, shape);
  if (isPlain()) {
    const product = tf.matMul(x.reshape([rows, inputs]), weight);
    const sum = (bias ? product.add(bias) : product).reshape(shape);
    return activate(addend ? sum.add(addend) : sum, activation);
  }
  return fuse(
    { x, weight, bias, addend },
    (taped) => {
      const [y, before] = launch("dense", {
        reads: [x, weight, bias, addend],
        writes: [shape, taped && activation !== "none" ? shape : undefined],
        args: [rows, outputs, inputs, 0, ACTIVATIONS.indexOf(activation)],
      });
      return [y, { x, weight, before }];
    },
    (dy, saved) => {
      const dSum = saved.before ? launchActivation(activation, saved.before, dy) : dy;
      const reads = [dSum, saved.weight, undefined, undefined];
      return {
        x: () => launch("dense", { reads, writes: [x.shape, undefined], args: [rows, inputs, outputs, 1, 0] })[0],
        weight: () =>
          launch("weightGradient", {
            reads: [saved.x, dSum],
            writes: [weight.shape],
            args: [rows, inputs, outputs],
          })[0],
        bias: () => launch("sumRows", { reads: [dSum], writes: [[outputs]], args: [1, rows, outputs] })[0],
        addend: () => dSum.clone(),
      };
    },
  );
}

/** The rows of `table` [entries, width] at int32 `indices` of any shape. */
export function lookup(table: tf.Tensor, indices: tf.Tensor): tf.Tensor {
  const [entries, width] = table.shape as [number, number];
  const shape = [...indices.shape, width];
  expectShape("table of a look-up", table, [entries, width]);
  expectShape("index of a look-up", indices, indices.shape, "int32");
  if (isPlain()) {
    // One spare column, since `oneHot` refuses a depth of 1.
    const chosen = tf.oneHot(indices.flatten(), entries + 1, 1, 0).toFloat();
    return tf.matMul(chosen.slice([0, 0], [-1, entries]), table).reshape(shape);
  }
  const args = [indices.size, entries, width];
  return fuse(
    { table },
    () => [launch("lookup", { reads: [table, indices], writes: [shape], args })[0], { indices }],
    (dy, saved) => ({
      table: () => launch("lookupGradient", { reads: [dy, saved.indices], writes: [table.shape], args })[0],
    }),
  );
}
