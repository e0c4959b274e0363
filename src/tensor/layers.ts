/**
 * Layers. Each is made once from a parameter store and a unique name, and is then a plain function of tensors.
 * Channels come last, and any leading axes are batch axes. Ops without weights are in `ops/`.
 */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../numeric/random.ts";
import type { Activation } from "./kernels/activations.ts";
import { gruUpdate } from "./ops/activation.ts";
import { affine, lookup } from "./ops/affine.ts";
import { type AttendOptions, attend, attentionWeights } from "./ops/attention.ts";
import { filterChannels, type TapOptions, unfold } from "./ops/convolution.ts";
import { dropout } from "./ops/noise.ts";
import { normalise } from "./ops/normalise.ts";
import { normalStart, type Parameters, type Start, uniformStart } from "./parameters.ts";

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

export function layerNorm(store: Parameters, name: string, width: number): Layer {
  const gain = store.add(`${name}.gain`, [width], 1);
  const bias = store.add(`${name}.bias`, [width], 0);
  return (x) => normalise(x, gain, bias);
}

/** A learned vector for each int32 index. */
export function embedding(
  store: Parameters,
  name: string,
  entries: number,
  width: number,
  start = normalStart(1),
): Layer {
  const table = store.add(name, [entries, width], start);
  return (indices) => lookup(table, indices);
}

export function conv1d(
  store: Parameters,
  name: string,
  inputs: number,
  outputs: number,
  options: { taps: number; stride?: number } & TapOptions & DenseOptions,
): Dense {
  const project = dense(store, name, options.taps * inputs, outputs, options);
  return (x, addend) => project(unfold(x, options.taps, options), addend);
}

export function depthwiseConv1d(
  store: Parameters,
  name: string,
  width: number,
  options: { taps: number } & TapOptions,
): Layer {
  const start = uniformStart(1 / Math.sqrt(options.taps));
  const filter = store.add(`${name}.filter`, [options.taps, width], start);
  const bias = store.add(`${name}.bias`, [width], start);
  return (x) => filterChannels(x, filter, options).add(bias);
}

export interface Gru {
  /** One step: [batch, inputs] and [batch, width] give the next state. */
  step(x: tf.Tensor, state: tf.Tensor): tf.Tensor;
  /** [batch, time, inputs] gives every state, [batch, time, width], in the input's order. */
  run(x: tf.Tensor, options?: { state?: tf.Tensor; reverse?: boolean }): tf.Tensor;
}

export function gru(store: Parameters, name: string, inputs: number, width: number): Gru {
  const start = uniformStart(1 / Math.sqrt(width));
  const fromInput = dense(store, `${name}.input`, inputs, 3 * width, { start });
  const fromState = dense(store, `${name}.state`, width, 3 * width, { start });
  return {
    step: (x, state) => gruUpdate(fromInput(x), fromState(state), state),
    run(x, { state = tf.zeros([x.shape[0], width]), reverse = false } = {}): tf.Tensor {
      const [batch, length] = x.shape as [number, number];
      const projected = tf.split(fromInput(x).reshape([batch, -1]), length, 1);
      const states = new Array<tf.Tensor>(length);
      for (let count = 0, latest = state; count < length; count++) {
        const time = reverse ? length - 1 - count : count;
        latest = gruUpdate(projected[time], fromState(latest), latest);
        states[time] = latest;
      }
      return tf.concat(states, 1).reshape([batch, length, width]);
    },
  };
}

export interface AttentionCall extends Omit<AttendOptions, "heads"> {
  /** Where keys and values come from, for cross-attention. */
  context?: tf.Tensor;
  /** Is handed the softmax, as `attentionWeights` shapes it, for a view. */
  watch?(weights: tf.Tensor): void;
}

export type Attention = (x: tf.Tensor, call?: AttentionCall & { addend?: tf.Tensor }) => tf.Tensor;

/** Multi-head attention with its four projections. */
export function attention(
  store: Parameters,
  name: string,
  width: number,
  heads: number,
  contextWidth = width,
): Attention {
  const query = dense(store, `${name}.query`, width, width);
  // A bias on the keys moves all of a query's scores alike, which the softmax undoes.
  const key = dense(store, `${name}.key`, contextWidth, width, { bias: false });
  const value = dense(store, `${name}.value`, contextWidth, width);
  const output = dense(store, `${name}.output`, width, width);
  return (x, { context = x, addend, watch, ...options } = {}) => {
    watch?.(attentionWeights(query(x), key(context), { ...options, heads }));
    // Memory that is freed early is reused while it is still in the cache.
    const mixed = tf.tidy(() => attend(query(x), key(context), value(context), { ...options, heads }));
    return output(mixed, addend);
  };
}

export interface EncoderOptions {
  heads: number;
  /** The feed-forward width. */
  hidden: number;
  activation?: Activation;
  /** On the hidden units and on both branches, when the call brings `random`. */
  dropout?: number;
  /** LayerNorm at the start of each branch, and not after each sum. */
  normFirst?: boolean;
}

export type Encoder = (x: tf.Tensor, call?: AttentionCall & { random?: Random }) => tf.Tensor;

/** A transformer layer: attention, then a feed-forward network, each with a residual connection and a LayerNorm. */
export function encoderLayer(store: Parameters, name: string, width: number, options: EncoderOptions): Encoder {
  const { heads, hidden, activation = "gelu", dropout: rate = 0, normFirst = false } = options;
  const mixPositions = attention(store, `${name}.attention`, width, heads);
  const expand = dense(store, `${name}.expand`, width, hidden, { activation });
  const contract = dense(store, `${name}.contract`, hidden, width);
  const norms = [layerNorm(store, `${name}.norm1`, width), layerNorm(store, `${name}.norm2`, width)];
  return (x, { random, ...call } = {}) => {
    const branches: Dense[] = [
      (input, addend) => mixPositions(input, { ...call, addend }),
      (input, addend) => contract(dropout(expand(input), rate, random), addend),
    ];
    return branches.reduce((state, branch, at) => {
      const input = normFirst ? norms[at](state) : state;
      const sum = random && rate > 0 ? state.add(dropout(branch(input), rate, random)) : branch(input, state);
      return normFirst ? sum : norms[at](sum);
    }, x);
  };
}

/** [positions, width]: sines, then cosines, of each position times `frequency(j)`; by default the transformer's. */
export function sinusoids(
  positions: ArrayLike<number>,
  width: number,
  frequency = (index: number): number => 10000 ** ((-2 * index) / width),
): tf.Tensor {
  const half = Math.ceil(width / 2);
  const values = new Float32Array(positions.length * width);
  for (let index = 0; index < half; index++) {
    const rate = frequency(index);
    for (let row = 0; row < positions.length; row++) {
      values[row * width + index] = Math.sin(positions[row] * rate);
      if (half + index < width) values[row * width + half + index] = Math.cos(positions[row] * rate);
    }
  }
  return tf.tensor(values, [positions.length, width]);
}

/** The mean of `values` where `mask`, of the same shape, is 1; 0 if it is nowhere. */
export function maskedMean(values: tf.Tensor, mask: tf.Tensor): tf.Tensor {
  return values.mul(mask).sum().div(mask.sum().maximum(1));
}
