/** The bidirectional VAE, which takes a history to a Gaussian over the future. Series are [batch, features, time]. */
import * as tf from "@tensorflow/tfjs";
import { range } from "../../../numeric/summary.ts";
import { type Gaussian, gaussianOf, softBound } from "../../../tensor/gaussians.ts";
import { activate, dense, gru, type Layer, normalStart, type Parameters, sinusoids } from "../../../tensor/index.ts";
import type { ForecastShape } from "../common/windows.ts";
import { conv3x3, decoderCell, encoderCell, inTurn } from "./cells.ts";
import { createEnergy, type Energy } from "./energy.ts";
import type { D3vaeSettings } from "./types.ts";

export type Sizes = D3vaeSettings & ForecastShape;

export interface LatentGroup extends Gaussian {
  drawn: tf.Tensor;
}

export interface Network {
  /** `draw` picks the latents of group 0, then of group 1. */
  vae(
    history: tf.Tensor,
    draw: (group: Gaussian, index: number) => tf.Tensor,
  ): { output: Gaussian; groups: LatentGroup[] };
  energy: Energy | null;
}

/** Latents that start narrow let the history through from the first step. */
const LATENT_START = -2.5;

const even = (size: number): number => size + (size % 2);

/** The image that a history becomes. Both sides are halved once. */
export function imageOf({
  window,
  horizon,
  embedding,
  hidden,
}: Omit<Sizes, "features">): [time: number, breadth: number] {
  return [even(Math.max(window, horizon)), even(embedding + hidden)];
}

function inputFeatures(store: Parameters, sizes: Sizes): Layer {
  const { features, window, embedding } = sizes;
  const [time, breadth] = imageOf(sizes);
  const hidden = breadth - embedding;
  const embed = dense(store, "embedding", 3 * features, embedding);
  const positions = store.constant(() => sinusoids(range(time), embedding));
  const recurrent = range(sizes.recurrentLayers).map((at) => gru(store, `gru.${at}`, at ? hidden : embedding, hidden));
  const mixTime = sizes.mixTime ? dense(store, "mixTime", time, time, { start: 0 }) : null;
  return (history) => {
    const padded =
      time > window ? tf.concat([tf.zeros([history.shape[0], features, time - window]), history], 2) : history;
    const rolled = (by: number): tf.Tensor => tf.concat(tf.split(padded, [time - by, by], 2).reverse(), 2);
    const embedded = embed(tf.concat([rolled(1), padded, rolled(time - 1)], 1).transpose([0, 2, 1])).add(positions);
    const image = tf.concat([recurrent.reduce((state, layer) => layer.run(state), embedded), embedded], 2);
    return (mixTime ? image.add(mixTime(image.transpose([0, 2, 1])).transpose([0, 2, 1])) : image).expandDims(3);
  };
}

export function createNetwork(store: Parameters, sizes: Sizes): Network {
  const { features, horizon, width, factors, expansion } = sizes;
  const [time, breadth] = imageOf(sizes);
  const deep = 2 * width;
  const elu: Layer = (x) => activate(x, "elu");
  const bottomUp = inTurn([
    inputFeatures(store, sizes),
    conv3x3(store, "stem", 1, width),
    ...range(sizes.encoderBlocks - 1).map((at) => encoderCell(store, `before.${at}`, width)),
    encoderCell(store, "down", width, 2),
    encoderCell(store, "up.1", deep),
  ]);
  const top = inTurn([
    encoderCell(store, "up.2", deep),
    elu,
    dense(store, "top", deep, deep, { activation: "elu" }),
    conv3x3(store, "group.1", deep, 2 * factors),
  ]);
  const constant = store.add("constant", [1, time / 2, breadth / 2, deep], normalStart(0.1));
  const [joinFirst, joinSecond] = [1, 2].map((group) => dense(store, `join.${group}`, deep + factors, deep));
  const topDown = decoderCell(store, "topDown", deep, expansion);
  const meet = dense(store, "meet", deep, deep);
  const second = conv3x3(store, "group.2", deep, 2 * factors);
  const decode = inTurn([
    decoderCell(store, "enlarge", deep, expansion, true),
    ...range(sizes.blocks - 1).map((at) => decoderCell(store, `after.${at}`, width, expansion)),
    elu,
    conv3x3(store, "out", width, 2),
  ]);
  const project = dense(store, "project", breadth, features);
  return {
    energy: sizes.energy ? createEnergy(store, features * horizon, sizes.energyWidth) : null,
    vae(history, draw): ReturnType<Network["vae"]> {
      const batch = history.shape[0];
      const groupOf = (channels: tf.Tensor, index: number): LatentGroup => {
        const { mean, logSpread } = gaussianOf(channels, LATENT_START);
        const group = { mean: softBound(mean), logSpread };
        return { ...group, drawn: draw(group, index) };
      };
      const lower = bottomUp(history);
      const first = groupOf(top(lower), 0);
      const above = topDown(joinFirst(tf.concat([tf.zeros(lower.shape).add(constant), first.drawn], 3)));
      const next = groupOf(second(meet(above, lower)), 1);
      const image = decode(joinSecond(tf.concat([above, next.drawn], 3)));
      const ahead = time > horizon ? tf.split(image, [horizon, time - horizon], 1)[0] : image;
      const both = project(ahead.transpose([3, 0, 1, 2])).transpose([0, 1, 3, 2]);
      const [mean, logSpread] = tf.split(softBound(both), 2).map((half) => half.reshape([batch, features, horizon]));
      return { output: { mean, logSpread }, groups: [first, next] };
    },
  };
}
