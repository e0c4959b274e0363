/** The diffusion transformer's parts (Peebles and Xie 2023): branches that the step scales, shifts and gates. */
import * as tf from "@tensorflow/tfjs";
import { attend, dense, film, type Layer, mlp, normalise, type Parameters } from "../tensor/index.ts";

export interface Sizes {
  width: number;
  heads: number;
}

/** `step` is the step's embedding, [scenes or 1, width]. */
export type Conditioned = (x: tf.Tensor, step: tf.Tensor) => tf.Tensor;

export function adaptiveNorm(store: Parameters, name: string, tokenWidth: number, width: number): Conditioned {
  const [gain, bias] = [1, 0].map((value) => store.constant(() => tf.fill([tokenWidth], value)));
  const modulation = dense(store, `${name}.modulation`, width, 2 * tokenWidth, { start: 0 });
  return (x, step) => film(normalise(x, gain, bias), modulation(step));
}

/** `mixQueries` turns the normalised tokens into attention's result, of the inner width. */
export type Block = (x: tf.Tensor, step: tf.Tensor, mixQueries: Layer) => tf.Tensor;

/** Tokens are [scenes, draws, positions, tokenWidth]. */
export function ditBlock(store: Parameters, name: string, tokenWidth: number, width: number): Block {
  const output = dense(store, `${name}.output`, width, tokenWidth);
  const feed = mlp(store, `${name}.feed`, [tokenWidth, 2 * width, tokenWidth], "gelu");
  const branches = ["attend", "feed"].map((branch) => ({
    norm: adaptiveNorm(store, `${name}.${branch}`, tokenWidth, width),
    gate: dense(store, `${name}.${branch}.gate`, width, tokenWidth, { start: 0 }),
  }));
  return (x, step, mixQueries) =>
    [(input: tf.Tensor): tf.Tensor => output(mixQueries(input)), feed].reduce((state, work, at) => {
      const { norm, gate } = branches[at];
      return tf.tidy(() => state.add(work(norm(state, step)).mul(gate(step).reshape([-1, 1, 1, tokenWidth]))));
    }, x);
}

export function projections(
  store: Parameters,
  name: string,
  inputs: number,
  width: number,
): Record<"query" | "key" | "value", Layer> {
  return {
    query: dense(store, `${name}.query`, inputs, width),
    key: dense(store, `${name}.key`, inputs, width, { bias: false }),
    value: dense(store, `${name}.value`, inputs, width),
  };
}

export function selfBlock(store: Parameters, name: string, tokenWidth: number, { width, heads }: Sizes): Conditioned {
  const block = ditBlock(store, name, tokenWidth, width);
  const { query, key, value } = projections(store, name, tokenWidth, width);
  return (x, step) => block(x, step, (input) => attend(query(input), key(input), value(input), { heads }));
}
