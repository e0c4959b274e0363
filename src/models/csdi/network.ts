/** CSDI's denoiser (Tashiro et al. 2021). Activations are [windows, rows, features, channels] throughout. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import {
  dense,
  type Encoder,
  encoderLayer,
  gate,
  lookup,
  mix,
  mlp,
  normalStart,
  type Parameters,
  type Start,
  sinusoids,
} from "../../tensor/index.ts";
import type { CsdiSettings } from "./index.ts";

export type Axis = "time" | "feature";

export interface Pass {
  /** Turns dropout on. */
  random?: Random;
  /** Is handed the last block's attention weights. */
  watch?(axis: Axis, weights: tf.Tensor): void;
}

export interface CsdiNetwork {
  /** The side information, projected for each place it enters. `times` is [windows, rows]. It holds for all steps. */
  side(visible: tf.Tensor, times: Float32Array): tf.Tensor[];
  /** `inputs` are [windows, rows, features] each; `steps` count from 1, one per window or one for all. */
  output(inputs: tf.Tensor[], steps: number[], side: tf.Tensor[], pass?: Pass): tf.Tensor;
}

const AXES = { time: 1, feature: 2 } as const;

function kaiming(inputs: number): { start: Start } {
  return { start: normalStart(Math.sqrt(2 / inputs)) };
}

export function createNetwork(store: Parameters, settings: CsdiSettings, features: number): CsdiNetwork {
  const { width, heads, embedding, dropout, conditional, earlySide } = settings;
  const featureWidth = Math.min(16, Math.ceil(embedding / 2));
  const stepFrequency = (index: number): number => 10 ** ((4 * index) / (Math.ceil(embedding / 2) - 1));
  const stepTable = store.constant(() => sinusoids(range(settings.steps), embedding, stepFrequency));
  const embedStep = mlp(store, "step", [embedding, embedding, embedding], "silu", { activation: "silu" });
  const featureTable = store.add("features", [features, featureWidth], normalStart(1));
  const embedCells = dense(store, "input", conditional ? 2 : 1, width, { activation: "relu" });
  const head = mlp(store, "head", [width, width, 1], "relu", { start: 0 });

  /** One dense layer on time, feature and mask, taken apart so that only the mask's part is computed per cell. */
  function sideLayer(name: string, outputs: number): (times: tf.Tensor, visible: tf.Tensor) => tf.Tensor {
    const start = { ...kaiming(embedding + featureWidth + 1), bias: false };
    const ofTime = dense(store, `${name}.time`, embedding, outputs, start);
    const ofFeature = dense(store, `${name}.feature`, featureWidth, outputs, start);
    const ofMask = conditional ? dense(store, `${name}.mask`, 1, outputs, start) : null;
    return (times, visible) => {
      const place = ofTime(times).add(ofFeature(featureTable));
      return ofMask ? ofMask(visible, place) : place;
    };
  }

  const blocks = range(settings.blocks).map((index) => {
    const name = `block${index}`;
    const encoder = (axis: Axis): Encoder =>
      encoderLayer(store, `${name}.${axis}`, width, { heads, hidden: width, dropout });
    return {
      step: dense(store, `${name}.step`, embedding, width),
      time: encoder("time"),
      feature: features > 1 ? encoder("feature") : null,
      middle: dense(store, `${name}.middle`, width, 2 * width),
      side: sideLayer(`${name}.side`, 2 * width),
      // Nothing reads the last block's residual half.
      residual: index < settings.blocks - 1 ? dense(store, `${name}.residual`, width, width) : null,
      skip: dense(store, `${name}.skip`, width, width),
    };
  });
  const sideLayers = [...blocks.map((block) => block.side), ...(earlySide ? [sideLayer("input.side", width)] : [])];

  return {
    side(visible, times): tf.Tensor[] {
      const embedded = sinusoids(times, embedding).reshape([visible.shape[0], -1, 1, embedding]);
      return sideLayers.map((layer) => layer(embedded, visible.expandDims(-1)));
    },
    output(inputs, steps, side, { random, watch } = {}): tf.Tensor {
      const indices = tf.tensor(
        Int32Array.from(steps, (step) => step - 1),
        [steps.length, 1, 1],
        "int32",
      );
      const step = embedStep(lookup(stepTable, indices));
      let x = embedCells(tf.stack(inputs, 3), earlySide ? side[blocks.length] : undefined);
      let skips: tf.Tensor | undefined;
      blocks.forEach((block, index) => {
        let y = x.add(block.step(step));
        for (const axis of ["time", "feature"] as const) {
          const encode = block[axis];
          const watcher = watch && !block.residual ? (weights: tf.Tensor): void => watch(axis, weights) : undefined;
          const run = (): tf.Tensor => encode?.(y, { axis: AXES[axis], random, watch: watcher }) ?? y;
          // Freeing a layer's activations at once keeps the next one in the cache; a watcher needs them alive.
          y = watcher ? run() : tf.tidy(run);
        }
        const gated = gate(block.middle(y, side[index]));
        skips = block.skip(gated, skips);
        if (block.residual) x = mix(Math.SQRT1_2, x, Math.SQRT1_2, block.residual(gated));
      });
      return head((skips as tf.Tensor).mul(1 / Math.sqrt(blocks.length))).reshape(inputs[0].shape);
    },
  };
}
