/** MiDDiR's two halves: an encoder in which columns meet, and a patch transformer that denoises each alone. */
import * as tf from "@tensorflow/tfjs";
import { makeBetas } from "../../../diffusion/schedule.ts";
import { range } from "../../../numeric/summary.ts";
import {
  activate,
  adaptiveNorm,
  affine,
  attend,
  attentionWeights,
  dense,
  mlp,
  type Parameters,
  projections,
  selfBlock,
  sinusoids,
} from "../../../tensor/index.ts";
import type { ForecastShape } from "../common/windows.ts";
import type { MiddirSettings } from "./types.ts";

export interface MiddirNetwork {
  shape: ForecastShape;
  settings: MiddirSettings;
  betas: number[];
  /** [windows, features, window] gives keys of [series, keyWidth]. `watch` is handed each block's attention. */
  encode(history: Float32Array, watch?: (weights: tf.Tensor) => void): tf.Tensor;
  /** The key that stands for no history. */
  nullKey: tf.Tensor;
  /** The noise or the velocity in [series, draws, horizon]. `steps` has one for each series, or one. */
  denoise(state: tf.Tensor, steps: number[], keys: tf.Tensor): tf.Tensor;
}

export function tokenCount(horizon: number, patch: number): number {
  return Math.max(Math.ceil((horizon - patch) / Math.ceil(patch / 2)), 0) + 1;
}

/** Cutting into half-overlapping patches, and averaging them back. The last may reach past the horizon. */
export function patching(store: Parameters, horizon: number, patch: number): Record<"cut" | "join", tf.Tensor> {
  const rowOf = range(tokenCount(horizon, patch) * patch).map(
    (at) => Math.floor(at / patch) * Math.ceil(patch / 2) + (at % patch),
  );
  const cut = store.constant(() => tf.tensor(range(horizon).map((row) => rowOf.map((own) => Number(own === row)))));
  return { cut, join: store.constant(() => cut.div(cut.sum(1, true)).transpose()) };
}

function createEncoder(
  store: Parameters,
  { features, window }: ForecastShape,
  settings: MiddirSettings,
): MiddirNetwork["encode"] {
  const { encoderWidth: width, keyWidth, acrossColumns } = settings;
  const input = dense(store, "encoder.input", window, width, { bias: false });
  const blocks = range(settings.encoderBlocks).map((at) => ({
    hidden: dense(store, `encoder.block${at}.hidden`, width, width, { activation: "gelu" }),
    ...projections(store, `encoder.block${at}`, width, width),
  }));
  const output = dense(store, "encoder.output", width, keyWidth, { bias: false });
  return (history, watch) => {
    let tokens = input(tf.tensor(history, [history.length / features / window, features, window]));
    for (const { hidden, query, key, value } of blocks) {
      const z = hidden(tokens);
      if (acrossColumns) watch?.(attentionWeights(query(z), key(z), { heads: 1 }));
      tokens = tokens.add(acrossColumns ? attend(query(z), key(z), value(z), { heads: 1 }) : value(z));
    }
    return output(tokens).reshape([-1, keyWidth]);
  };
}

function createDenoiser(store: Parameters, horizon: number, settings: MiddirSettings): MiddirNetwork["denoise"] {
  const { patch, width } = settings;
  const tokens = tokenCount(horizon, patch);
  const { cut, join } = patching(store, horizon, patch);
  const embed = dense(store, "embed", patch, width);
  const learned = store.add("positions", [tokens, width], 0);
  const fixed = store.constant(() => sinusoids(range(tokens), width));
  const step = mlp(store, "step", [width, width, width], "silu");
  const side = dense(store, "condition", settings.keyWidth, width);
  const blocks = range(settings.blocks).map((at) => selfBlock(store, `block${at}`, width, settings));
  const norm = adaptiveNorm(store, "head.modulation", width, width);
  const head = dense(store, "head.output", width, patch, { start: 0 });
  return (state, steps, keys) => {
    const [series, draws] = state.shape as number[];
    const condition = activate(side(keys).add(step(sinusoids(steps, width))), "silu");
    const start = embed(affine(state, cut).reshape([series, draws, tokens, patch])).add(learned.add(fixed));
    const hidden = blocks.reduce((x, block) => block(x, condition), start);
    return affine(head(norm(hidden, condition)).reshape([series, draws, tokens * patch]), join);
  };
}

export function createNetwork(store: Parameters, shape: ForecastShape, settings: MiddirSettings): MiddirNetwork {
  return {
    shape,
    settings,
    betas: makeBetas("linear", settings.steps, 1e-4, Math.min(10 / settings.steps, 0.99)),
    encode: createEncoder(store, shape, settings),
    nullKey: store.add("nullKey", [settings.keyWidth], 0),
    denoise: createDenoiser(store, shape.horizon, settings),
  };
}
