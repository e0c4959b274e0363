/** Stage two: the global-shape forecaster and the next-scale refiner. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { dense, type Encoder, encoderLayer, type Layer, normalStart, type Parameters } from "../../../tensor/index.ts";
import { type Autoencoder, type PyramidSizes, resampleTokens } from "./autoencoder.ts";
import { tokensIn } from "./scales.ts";
import type { StarSettings } from "./types.ts";

export type Sizes = StarSettings & PyramidSizes & { features: number };

/** What each of the refiner's layers has read of the blocks so far. */
export type Memory = tf.Tensor[];

export interface Pass {
  /** For dropout, in training. */
  random?: Random;
  /** Is handed the last layer's attention of each block, [series, heads, block, all tokens so far]. */
  watch?(weights: tf.Tensor): void;
}

export interface Refined {
  output: tf.Tensor;
  memory: Memory;
}

export interface Network {
  autoencoder: Autoencoder;
  /** Reads the history as block 0 and the coarsest map as block 1. Its output is that map. */
  begin(history: tf.Tensor, pass?: Pass): Refined;
  /** The input block for the scale after `scale`, which counts from 0. */
  enlarge(residual: tf.Tensor, scale: number): tf.Tensor;
  /** Appends a block. Its tokens see each other and all earlier blocks, which is the paper's mask. */
  refine(memory: Memory, input: tf.Tensor, block: number, pass?: Pass): Refined;
}

function transformer(store: Parameters, name: string, sizes: Sizes): Encoder[] {
  const { blocks, width, heads, hidden, dropout } = sizes;
  return range(blocks).map((at) => encoderLayer(store, `${name}.${at}`, width, { heads, hidden, dropout }));
}

function globalForecaster(store: Parameters, sizes: Sizes, coarsest: number): (x: tf.Tensor, pass: Pass) => tf.Tensor {
  const { width } = sizes;
  if (!sizes.globalShape) {
    const constant = store.add("global.constant", [1, coarsest, width], normalStart(0.02));
    return (tokens) => constant.tile([tokens.shape[0], 1, 1]);
  }
  const length = tokensIn(sizes.window, sizes.patch);
  const positions = store.add("global.positions", [length, width], normalStart(0.02));
  const layers = transformer(store, "global", sizes);
  const head = dense(store, "global.head", length * width, coarsest * width);
  return (tokens, { random }) => {
    const encoded = layers.reduce((state, layer) => layer(state, { random }), tokens.add(positions));
    return head(encoded.reshape([-1, length * width])).reshape([-1, coarsest, width]);
  };
}

export function createNetwork(store: Parameters, autoencoder: Autoencoder, sizes: Sizes): Network {
  const { width } = sizes;
  const { scales } = autoencoder;
  const forecastShape = globalForecaster(store, sizes, scales[0]);
  // One vector for each place in each block spans the sum of a position's and a block's embedding.
  const positions = [tokensIn(sizes.window, sizes.patch), ...scales].map((length, block) =>
    store.add(`refiner.positions.${block}`, [length, width], normalStart(0.3)),
  );
  const layers = transformer(store, "refiner", sizes);
  const head = dense(store, "refiner.head", width, width);
  const larger: Layer[] = scales.slice(1).map((size, scale) => resampleTokens(store, scales[scale], size));
  const refine: Network["refine"] = (earlier, input, block, { random, watch } = {}) => {
    const memory: Memory = [];
    const encoded = layers.reduce((state, layer, at) => {
      memory.push(block === 0 ? state : tf.concat([earlier[at], state], 1));
      return layer(state, { context: memory[at], random, watch: at === layers.length - 1 ? watch : undefined });
    }, input.add(positions[block]));
    return { output: head(encoded), memory };
  };
  return {
    autoencoder,
    refine,
    enlarge: (residual, scale) => larger[scale](residual),
    begin(history, pass = {}): Refined {
      const tokens = autoencoder.encodeHistory(history);
      const shape = forecastShape(tokens, pass);
      const { output, memory } = refine(refine([], tokens, 0, pass).memory, shape, 1, pass);
      return { output: sizes.globalShape ? shape : output, memory };
    },
  };
}

/** The maps of the first `count` scales. `inputOf` gives each one's input block; by default the forecast's own. */
export function climb(
  network: Network,
  first: Refined,
  count: number,
  pass?: Pass,
  inputOf = (coarser: tf.Tensor, scale: number): tf.Tensor => network.enlarge(coarser, scale - 1),
): tf.Tensor[] {
  const steps = [first];
  for (let scale = 1; scale < count; scale++) {
    const { memory, output } = steps[scale - 1];
    steps.push(network.refine(memory, inputOf(output, scale), scale + 1, pass));
  }
  return steps.map(({ output }) => output);
}

/** The forecast after each scale, [series, horizon]. */
export function forecastLadder(network: Network, history: tf.Tensor, pass?: Pass): tf.Tensor[] {
  const { join, decode, scales } = network.autoencoder;
  return join(climb(network, network.begin(history, pass), scales.length, pass)).map(decode);
}
