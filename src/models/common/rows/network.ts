import type * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { activate, dense, mlp, type Parameters, sinusoids } from "../../../tensor/index.ts";

/** Maps rows [rows, size] to the same shape. `levels` has one noise level for each row, or one for all. */
export type RowDenoiser = (rows: tf.Tensor, levels: number[]) => tf.Tensor;

const EMBEDDING = 32;

/** A residual MLP that starts at zero. Its levels run from 0 (clean) to 1. */
export function residualDenoiser(
  store: Parameters,
  size: number,
  { width, blocks }: { width: number; blocks: number },
): RowDenoiser {
  const embed = mlp(store, "level", [EMBEDDING, width, width], "silu");
  const input = dense(store, "input", size, width);
  const layers = range(blocks).map((block) => ({
    expand: dense(store, `block${block}.expand`, width, width, { activation: "silu" }),
    contract: dense(store, `block${block}.contract`, width, width),
  }));
  const output = dense(store, "output", width, size, { start: 0 });
  return (rows, levels) => {
    const level = embed(sinusoids(levels, EMBEDDING, (index) => 100 ** (index / (EMBEDDING / 2 - 1))));
    const start = input(rows).add(level);
    return output(
      activate(
        layers.reduce((hidden, { expand, contract }) => contract(expand(hidden), hidden), start),
        "silu",
      ),
    );
  };
}
