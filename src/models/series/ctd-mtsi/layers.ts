/** The parts of CTD-MTSI's denoiser. Activations are [windows, rows, features, channels]. */
import * as tf from "@tensorflow/tfjs";
import {
  adaptiveNorm,
  attend,
  attentionWeights,
  dense,
  filterChannels,
  mlp,
  normalStart,
  type Parameters,
  uniformStart,
} from "../../../tensor/index.ts";
import type { Pass } from "../../common/conditional/network.ts";

export const ALONG_TIME = { axis: 1 };
const SHORT_TAPS = 5;

/** `step` is the embedded diffusion step, [windows or 1, embedding]. */
export type Stepped = (x: tf.Tensor, step: tf.Tensor, pass?: Pass) => tf.Tensor;

/** One filter that does the work of a long and a short one, both of odd length. */
export function mergeFilters(long: tf.Tensor, short: tf.Tensor): tf.Tensor {
  const margin = tf.zeros([(long.shape[0] - short.shape[0]) / 2, long.shape[1] as number]);
  return long.add(margin.size > 0 ? tf.concat([margin, short, margin]) : short);
}

/** [windows, rows, features, channels] <-> [windows, channels, features, rows] */
function swapRowsAndChannels(x: tf.Tensor): tf.Tensor {
  return x.transpose([0, 3, 2, 1]);
}

/** Each channel is a head, and a token is one feature's whole series in it. Shows [channels, features, features or rows]. */
export function channelAttention(query: tf.Tensor, key: tf.Tensor, value: tf.Tensor, watch?: Pass["watch"]): tf.Tensor {
  const [q, k, v] = [query, key, value].map(swapRowsAndChannels);
  watch?.("attention", attentionWeights(q, k, { heads: 1 }));
  watch?.("query", q);
  watch?.("key", k);
  return swapRowsAndChannels(attend(q, k, v, { heads: 1 }));
}

/** Twice the rows from half the channels: channels 2h and 2h + 1 take turns in channel h. */
export function pixelShuffle(x: tf.Tensor): tf.Tensor {
  const [windows, rows, features, width] = x.shape as number[];
  return x
    .reshape([windows * rows, -1, 2])
    .transpose([0, 2, 1])
    .reshape([windows, 2 * rows, features, width / 2]);
}

export interface BlockSizes {
  width: number;
  embedding: number;
  taps: number;
  /** False forces the attention to the identity. */
  acrossColumns: boolean;
  /** With a size, each column gets a learned curve in its query and another in its key. */
  tags?: [rows: number, features: number];
}

export function createBlock(
  store: Parameters,
  name: string,
  { width, embedding, taps, acrossColumns, tags }: BlockSizes,
): Stepped {
  const filters = (acrossColumns ? ["value", "query", "key"] : ["value"]).map((role) => {
    const [long, short] = Object.entries({ long: taps, short: SHORT_TAPS }).map(([reach, count]) =>
      store.add(`${name}.${role}.${reach}`, [count, width], uniformStart(1 / Math.sqrt(count))),
    );
    const tag = tags && role !== "value" && store.add(`${name}.${role}.tag`, [...tags, width], normalStart(1));
    return { role, long, short, tag };
  });
  const project = dense(store, `${name}.output`, width, width);
  const attendAcross = (x: tf.Tensor, watch?: Pass["watch"]): tf.Tensor => {
    const [value, query, key] = filters.map(({ role, long, short, tag }) => {
      watch?.(`${role}.long`, long);
      watch?.(`${role}.short`, short);
      const mixed = filterChannels(x, mergeFilters(long, short), ALONG_TIME);
      return tag ? mixed.add(tag.slice(0, x.shape[1])) : mixed;
    });
    return project(acrossColumns ? channelAttention(query, key, value, watch) : value);
  };
  const feedForward = mlp(store, `${name}.feed`, [width, width, width], "gelu");
  const branches = [attendAcross, feedForward].map((run: typeof attendAcross, at) => ({
    run,
    norm: adaptiveNorm(store, `${name}.norm${at}`, width, embedding),
    // The step gives the gate less one. Gates that start shut would cost a short run most of its steps.
    gate: dense(store, `${name}.gate${at}`, embedding, width, { start: 0 }),
  }));
  return (x, step, { watch } = {}) =>
    branches.reduce((state, { run, norm, gate }) => {
      const named: Pass["watch"] = watch && ((part, tensor): void => watch(`${name}.${part}`, tensor));
      return state.add(run(norm(state, step), named).mul(gate(step).add(1).reshape([-1, 1, 1, width])));
    }, x);
}
