/** CTD-MTSI's denoiser: convolutions alone along time, attention alone across features, and known values by FiLM. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import {
  adaptiveNorm,
  conv1d,
  dense,
  film,
  filterChannels,
  mlp,
  normalStart,
  type Parameters,
  unfold,
} from "../../../tensor/index.ts";
import { type Network, stepSinusoids } from "../../common/conditional/network.ts";
import { createNetwork as createCsdiNetwork } from "../csdi/network.ts";
import { ALONG_TIME, type BlockSizes, createBlock, pixelShuffle, type Stepped } from "./layers.ts";
import type { CtdSettings } from "./types.ts";

/** (1 + scale + step's scale) noisy + shift + step's shift. `ofStep` is [windows or 1, 2 x channels], scales first. */
export function modulate(noisy: tf.Tensor, scale: tf.Tensor, shift: tf.Tensor, ofStep: tf.Tensor): tf.Tensor {
  return film(noisy, ofStep).add(noisy.mul(scale)).add(shift);
}

function createOwnNetwork(store: Parameters, settings: CtdSettings, features: number, window: number): Network {
  const { width, embedding, blocks } = settings;
  const stem = conv1d(store, "stem", 2, width, { taps: 2, causal: true, ...ALONG_TIME });
  const embedStep = mlp(store, "step", [embedding, embedding, embedding], "silu", { activation: "silu" });
  const [scaleOf, shiftOf] = ["scale", "shift"].map((part) => dense(store, `film.${part}`, width, width));
  const filmOfStep = dense(store, "film.step", embedding, 2 * width);
  const columns = settings.columnEmbedding ? store.add("columns", [features, width], normalStart(1)) : null;
  const stages = [settings.taps, settings.coarseTaps].map((taps, stage) => {
    const tags: BlockSizes["tags"] = columns ? [Math.ceil(window / 2 ** stage), features] : undefined;
    return range(blocks).map((at) => createBlock(store, `block${stage * blocks + at}`, { ...settings, taps, tags }));
  });
  const halving = store.add("halving", [2, width], 0.5);
  const lastNorm = adaptiveNorm(store, "head.norm", width / 2, embedding);
  const head = dense(store, "head", width / 2, 1, { start: 0 });

  return {
    side(visible, _, known): tf.Tensor[] {
      const embedded = stem(tf.stack([known, visible], 3));
      return [tf.sub(1, visible), scaleOf(embedded), columns ? shiftOf(embedded).add(columns) : shiftOf(embedded)];
    },
    output([, gaps], steps, [unknown, scale, shift], { watch } = {}): tf.Tensor {
      const step = embedStep(stepSinusoids(steps, embedding));
      const noisy = stem(tf.stack([gaps, unknown], 3));
      const steered = modulate(noisy, scale, shift, filmOfStep(step));
      const through = (stage: Stepped[], start: tf.Tensor): tf.Tensor =>
        stage.reduce((x, block) => (watch ? block(x, step, { watch }) : tf.tidy(() => block(x, step))), start);
      const fine = through(stages[0], steered);
      const coarse = unfold(filterChannels(fine, halving, ALONG_TIME), 1, { stride: 2, ...ALONG_TIME });
      const output = head(lastNorm(pixelShuffle(through(stages[1], coarse)), step));
      for (const [name, part] of Object.entries(watch ? { scale, shift, noisy, steered } : {}))
        watch?.(name, part.square().mean(-1).sqrt());
      // An odd window comes back one row longer.
      const [windows, rows, across] = gaps.shape as number[];
      return output.reshape([windows, -1, across]).slice([0, 0, 0], [-1, rows, -1]);
    },
  };
}

export function createNetwork(store: Parameters, settings: CtdSettings, features: number, window: number): Network {
  if (settings.backbone === "ctd") return createOwnNetwork(store, settings, features, window);
  const { width, embedding, blocks, columnEmbedding } = settings;
  const heads = [8, 4, 2].find((count) => width % (8 * count) === 0) ?? 1;
  const sizes = { width, embedding, blocks: 2 * blocks, heads, dropout: 0 };
  return createCsdiNetwork(store, { ...sizes, conditional: true, earlySide: columnEmbedding, neighbours: 0 }, features);
}
