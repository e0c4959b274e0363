import * as tf from "@tensorflow/tfjs";
import { ACTIVATIONS, type Activation } from "../kernels/activations.ts";
import { launch } from "../kernels/launch.ts";
import { isPlain } from "../kernels/plain.ts";
import { expectShape, fuse, widthOf } from "./fuse.ts";

const references: Record<Activation, (x: tf.Tensor) => tf.Tensor> = {
  none: (x) => x,
  relu: (x) => tf.relu(x),
  leakyRelu: (x) => tf.relu(x).mul(0.99).add(x.mul(0.01)),
  elu: (x) => tf.elu(x),
  silu: (x) => x.mul(tf.sigmoid(x)),
  gelu: (x) => x.mul(tf.sigmoid(x.mul(x.square().mul(0.07135482).add(1.5957691)))),
  tanh: (x) => tf.tanh(x),
  sigmoid: (x) => tf.sigmoid(x),
  softplus: (x) => tf.softplus(x),
};

/** The activation of `x`, or, given `dy`, the gradient with respect to `x`. */
export function launchActivation(kind: Activation, x: tf.Tensor, dy?: tf.Tensor): tf.Tensor {
  return launch("activate", { reads: [x, dy], writes: [x.shape], args: [x.size, ACTIVATIONS.indexOf(kind)] })[0];
}

/** GELU is its tanh form, and the leaky ReLU's slope is 0.01. */
export function activate(x: tf.Tensor, kind: Activation): tf.Tensor {
  expectShape("input of an activation", x, x.shape);
  if (isPlain() || kind === "none") return references[kind](x);
  return fuse(
    { x },
    () => [launchActivation(kind, x), { x }],
    (dy, saved) => ({ x: () => launchActivation(kind, saved.x, dy) }),
  );
}

/** WaveNet's gate: sigmoid(first half of the channels) times tanh(second half). */
export function gate(x: tf.Tensor): tf.Tensor {
  const width = Math.floor(widthOf(x) / 2);
  expectShape("input of a gate", x, x.shape.with(-1, 2 * width));
  if (isPlain()) {
    const [open, signal] = tf.split(x, 2, x.rank - 1);
    return tf.sigmoid(open).mul(tf.tanh(signal));
  }
  const args = [x.size / (2 * width), width];
  return fuse(
    { x },
    () => [launch("gate", { reads: [x, undefined], writes: [x.shape.with(-1, width)], args })[0], { x }],
    (dy, saved) => ({ x: () => launch("gate", { reads: [saved.x, dy], writes: [x.shape], args })[0] }),
  );
}

/** A GRU's next state. `input` and `recurrent` are [..., 3 x width] projections: reset, update, then candidate. */
export function gruUpdate(input: tf.Tensor, recurrent: tf.Tensor, state: tf.Tensor): tf.Tensor {
  const width = widthOf(state);
  const wide = state.shape.with(-1, 3 * width);
  expectShape("projected input of a GRU", input, wide);
  expectShape("projected state of a GRU", recurrent, wide);
  if (isPlain()) {
    const [x, h] = [input, recurrent].map((projection) => tf.split(projection, 3, state.rank - 1));
    const fresh = tf.tanh(x[2].add(tf.sigmoid(x[0].add(h[0])).mul(h[2])));
    return fresh.add(tf.sigmoid(x[1].add(h[1])).mul(state.sub(fresh)));
  }
  const args = [state.size / width, width];
  return fuse(
    { input, recurrent, state },
    () => {
      const writes = [state.shape, undefined, undefined];
      const [next] = launch("gruCell", { reads: [input, recurrent, state, undefined], writes, args });
      return [next, { input, recurrent, state }];
    },
    (dy, saved) => {
      const reads = [saved.input, saved.recurrent, saved.state, dy];
      const [dState, dInput, dRecurrent] = launch("gruCell", { reads, writes: [state.shape, wide, wide], args });
      return { input: () => dInput, recurrent: () => dRecurrent, state: () => dState };
    },
  );
}
