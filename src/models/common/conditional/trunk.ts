/** CSDI's gated residual trunk, around any mixing layers. Activations are [windows, rows, features, channels]. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import {
  dense,
  encoderLayer,
  gate,
  mix,
  mlp,
  normalStart,
  type Parameters,
  type Start,
  sinusoids,
  unfold,
} from "../../../tensor/index.ts";
import type { EncoderSettings } from "../settings/network.ts";
import { type Network, type Pass, stepSinusoids } from "./network.ts";
import type { TrunkSettings } from "./settings.ts";

/** Mixes cells along time or across features. */
export type Mixer = (x: tf.Tensor, pass: Pass) => tf.Tensor;

export const AXES = { time: 1, feature: 2 } as const;

export interface TrunkPlan {
  features: number;
  /** Values per cell in the input. */
  inputs: number;
  /** Whether the side information holds the mask. */
  masked: boolean;
  mixers(name: string): Mixer[];
}

export interface Trunk extends Pick<Network, "side"> {
  /** The summed skips. `level` is the noise level's sinusoids, [windows or 1, embedding]. */
  run(inputs: tf.Tensor[], level: tf.Tensor, side: tf.Tensor[], pass?: Pass): tf.Tensor;
}

function kaiming(inputs: number): { start: Start } {
  return { start: normalStart(Math.sqrt(2 / inputs)) };
}

/** A transformer layer along one axis. It shows its attention, averaged over heads, under the axis's name. */
export function encoderMixer(
  store: Parameters,
  name: string,
  axis: keyof typeof AXES,
  { width, heads, dropout }: EncoderSettings & { width: number },
): Mixer {
  const encode = encoderLayer(store, `${name}.${axis}`, width, { heads, hidden: width, dropout });
  return (x, { random, watch }) =>
    encode(x, { axis: AXES[axis], random, watch: watch && ((weights): void => watch(axis, weights.mean(1))) });
}

/** One value per cell from the summed skips. It starts at zero. */
export function outputHead(store: Parameters, name: string, width: number): (skips: tf.Tensor) => tf.Tensor {
  const head = mlp(store, name, [width, width, 1], "relu", { start: 0 });
  return (skips) => head(skips).reshape(skips.shape.slice(0, -1));
}

export function createTrunk(store: Parameters, settings: TrunkSettings, plan: TrunkPlan): Trunk {
  const { width, embedding, earlySide } = settings;
  const taps = plan.masked && settings.neighbours > 0 ? 2 * settings.neighbours + 1 : 0;
  const featureWidth = Math.min(16, Math.ceil(embedding / 2));
  const embedStep = mlp(store, "step", [embedding, embedding, embedding], "silu", { activation: "silu" });
  const featureTable = store.add("features", [plan.features, featureWidth], normalStart(1));
  const embedCells = dense(store, "input", plan.inputs, width, { activation: "relu" });

  /** One dense layer on time, feature and mask, taken apart so that only the mask's part is computed per cell. */
  function sideLayer(name: string, outputs: number): (times: tf.Tensor, visible: tf.Tensor) => tf.Tensor {
    const start = { ...kaiming(embedding + featureWidth + 1), bias: false };
    const ofTime = dense(store, `${name}.time`, embedding, outputs, start);
    const ofFeature = dense(store, `${name}.feature`, featureWidth, outputs, start);
    const ofMask = plan.masked ? dense(store, `${name}.mask`, 1, outputs, start) : null;
    return (times, visible) => {
      const place = ofTime(times).add(ofFeature(featureTable));
      return ofMask ? ofMask(visible, place) : place;
    };
  }

  const blocks = range(settings.blocks).map((index) => {
    const name = `block${index}`;
    return {
      step: dense(store, `${name}.step`, embedding, width),
      mixers: plan.mixers(name),
      middle: dense(store, `${name}.middle`, width, 2 * width),
      side: sideLayer(`${name}.side`, 2 * width),
      // Nothing reads the last block's residual half.
      residual: index < settings.blocks - 1 ? dense(store, `${name}.residual`, width, width) : null,
      skip: dense(store, `${name}.skip`, width, width),
    };
  });
  const inputSide = earlySide ? sideLayer("input.side", width) : null;
  // On a pure cycle, attention that starts out even sees only zeros, and has no slope to learn from.
  const nearby = taps > 0 ? dense(store, "input.nearby", 2 * taps, width, { bias: false }) : null;

  return {
    side(visible, times, known): tf.Tensor[] {
      const embedded = sinusoids(times, embedding).reshape([visible.shape[0], -1, 1, embedding]);
      const mask = visible.expandDims(-1);
      const placed = inputSide?.(embedded, mask);
      const early = nearby?.(unfold(tf.stack([known, visible], 3), taps, { axis: AXES.time }), placed) ?? placed;
      return [...blocks.map((block) => block.side(embedded, mask)), ...(early ? [early] : [])];
    },
    run(inputs, level, side, { random, watch } = {}): tf.Tensor {
      const step = embedStep(level.reshape([-1, 1, 1, embedding]));
      let x = embedCells(tf.stack(inputs, 3), side[blocks.length]);
      let skips: tf.Tensor | undefined;
      blocks.forEach((block, index) => {
        let y = x.add(block.step(step));
        for (const mixer of block.mixers) {
          // Freeing a layer's activations at once keeps the next one in the cache; a watcher needs them alive.
          y = watch ? mixer(y, { random, watch }) : tf.tidy(() => mixer(y, { random }));
        }
        const gated = gate(block.middle(y, side[index]));
        skips = block.skip(gated, skips);
        if (block.residual) x = mix(Math.SQRT1_2, x, Math.SQRT1_2, block.residual(gated));
      });
      return (skips as tf.Tensor).mul(1 / Math.sqrt(blocks.length));
    },
  };
}

/** The trunk with one head, on whole diffusion steps. */
export function trunkNetwork(store: Parameters, settings: TrunkSettings, plan: TrunkPlan): Network {
  const trunk = createTrunk(store, settings, plan);
  const head = outputHead(store, "head", settings.width);
  return {
    side: trunk.side,
    output: (inputs, steps, side, pass) =>
      head(trunk.run(inputs, stepSinusoids(steps, settings.embedding), side, pass)),
  };
}
