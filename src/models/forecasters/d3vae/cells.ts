/** The residual cells of the VAE. Images are [batch, time, breadth, channels]. */
import * as tf from "@tensorflow/tfjs";
import {
  activate,
  type Dense,
  dense,
  depthwiseConv1d,
  type Layer,
  layerNorm,
  mix,
  type Parameters,
  unfold,
} from "../../../tensor/index.ts";

const BRANCH = 0.1;

export function conv3x3(store: Parameters, name: string, inputs: number, outputs: number, stride = 1): Dense {
  const project = dense(store, name, 9 * inputs, outputs);
  return (x, addend) => project(unfold(unfold(x, 3, { axis: 2, stride }), 3, { axis: 1, stride }), addend);
}

function normSwish(store: Parameters, name: string, channels: number): Layer {
  const norm = layerNorm(store, name, channels);
  return (x) => activate(norm(x), "silu");
}

/** Each layer frees its own working values, which at the paper's size are many times its result. */
export function inTurn(layers: Layer[]): Layer {
  return (x) => layers.reduce((state, layer) => tf.tidy(() => layer(state)), x);
}

/** With a stride of 2 it halves both sides and doubles the channels. */
export function encoderCell(store: Parameters, name: string, inputs: number, stride = 1): Layer {
  const outputs = stride * inputs;
  const skip = stride === 1 ? inTurn([]) : conv3x3(store, `${name}.skip`, inputs, outputs, stride);
  const branch = inTurn([
    normSwish(store, `${name}.norm1`, inputs),
    conv3x3(store, `${name}.conv1`, inputs, outputs, stride),
    normSwish(store, `${name}.norm2`, outputs),
    conv3x3(store, `${name}.conv2`, outputs, outputs),
  ]);
  return (x) => mix(1, skip(x), BRANCH, branch(x));
}

/** Repeats each pixel along both sides. */
function doubled(x: tf.Tensor): tf.Tensor {
  const [batch, time, breadth, channels] = x.shape as [number, number, number, number];
  const rows = tf.concat([x, x], 3).reshape([batch, time, 2 * breadth * channels]);
  return tf.concat([rows, rows], 2).reshape([batch, 2 * time, 2 * breadth, channels]);
}

/** With `upward` it doubles both sides and halves the channels. */
export function decoderCell(store: Parameters, name: string, inputs: number, expansion: number, upward = false): Layer {
  const [wide, outputs] = [expansion * inputs, upward ? inputs / 2 : inputs];
  const resize = upward ? [doubled] : [];
  const skip = inTurn(upward ? [dense(store, `${name}.skip`, inputs, outputs), doubled] : []);
  const branch = inTurn([
    layerNorm(store, `${name}.norm1`, inputs),
    dense(store, `${name}.expand`, inputs, wide),
    normSwish(store, `${name}.norm2`, wide),
    ...resize,
    depthwiseConv1d(store, `${name}.along`, wide, { taps: 5, axis: 1 }),
    depthwiseConv1d(store, `${name}.across`, wide, { taps: 5, axis: 2 }),
    normSwish(store, `${name}.norm3`, wide),
    dense(store, `${name}.project`, wide, outputs),
  ]);
  return (x) => mix(1, skip(x), BRANCH, branch(x));
}
