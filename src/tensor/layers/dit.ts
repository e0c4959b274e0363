/** The diffusion transformer's parts (Peebles and Xie 2023): branches that the step scales, shifts and gates. */
import * as tf from "@tensorflow/tfjs";
import { attend } from "../ops/attention.ts";
import type { Parameters } from "../parameters.ts";
import { projections } from "./attention.ts";
import type { Layer } from "./dense.ts";
import { dense, mlp } from "./dense.ts";
import type { Conditioned } from "./norm.ts";
import { adaptiveNorm } from "./norm.ts";

interface Sizes {
  width: number;
  heads: number;
}

/** `mixQueries` turns the normalised tokens into attention's result, of the inner width. */
type Block = (x: tf.Tensor, step: tf.Tensor, mixQueries: Layer) => tf.Tensor;

/** Tokens are [scenes, draws, positions, tokenWidth]. */
export function ditBlock(store: Parameters, name: string, tokenWidth: number, width: number): Block {
  const output = dense(store, `${name}.output`, width, tokenWidth);
  const feed = mlp(store, `${name}.feed`, [tokenWidth, 2 * width, tokenWidth], "gelu");
  const branches = ["attend", "feed"].map((branch) => ({
    norm: adaptiveNorm(store, `${name}.${branch}.modulation`, tokenWidth, width),
    gate: dense(store, `${name}.${branch}.gate`, width, tokenWidth, { start: 0 }),
  }));
  return (x, step, mixQueries) =>
    [(input: tf.Tensor): tf.Tensor => output(mixQueries(input)), feed].reduce((state, work, at) => {
      const { norm, gate } = branches[at];
      return tf.tidy(() => state.add(work(norm(state, step)).mul(gate(step).reshape([-1, 1, 1, tokenWidth]))));
    }, x);
}

export function selfBlock(store: Parameters, name: string, tokenWidth: number, { width, heads }: Sizes): Conditioned {
  const block = ditBlock(store, name, tokenWidth, width);
  const { query, key, value } = projections(store, name, tokenWidth, width);
  return (x, step) => block(x, step, (input) => attend(query(input), key(input), value(input), { heads }));
}
