import type * as tf from "@tensorflow/tfjs";
import type { Random } from "../../numeric/random.ts";
import type { Activation } from "../kernels/activations.ts";
import { dropout } from "../ops/noise.ts";
import type { Parameters } from "../parameters.ts";
import { type AttentionCall, attention } from "./attention.ts";
import { type Dense, dense } from "./dense.ts";
import { layerNorm } from "./norm.ts";

export interface EncoderOptions {
  heads: number;
  /** The feed-forward width. */
  hidden: number;
  activation?: Activation;
  /** On the hidden units and on both branches, when the call brings `random`. */
  dropout?: number;
}

export type Encoder = (x: tf.Tensor, call?: AttentionCall & { random?: Random }) => tf.Tensor;

/** A transformer layer: attention, then a feed-forward network, each with a residual connection and a LayerNorm. */
export function encoderLayer(store: Parameters, name: string, width: number, options: EncoderOptions): Encoder {
  const { heads, hidden, activation = "gelu", dropout: rate = 0 } = options;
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
      const sum = random && rate > 0 ? state.add(dropout(branch(state), rate, random)) : branch(state, state);
      return norms[at](sum);
    }, x);
  };
}
