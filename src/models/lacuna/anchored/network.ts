/** The network that predicts how the data depart from the anchor, and what it is shown. */
import * as tf from "@tensorflow/tfjs";
import type { Window } from "../../../table/windows.ts";
import { conv1d, dense, type Parameters } from "../../../tensor/index.ts";
import type { Anchor } from "../gaussian/anchor.ts";
import type { Shape } from "./types.ts";

/** `state` is [batch, rows, features], `context` is from `writeContext`, and `angle` is [batch, 1, 2]: cos a and sin a. */
export type Velocity = (state: tf.Tensor, context: tf.Tensor, angle: tf.Tensor) => tf.Tensor;

const SERIES_TAPS = [
  { taps: 5, dilation: 1 },
  { taps: 3, dilation: 3 },
  { taps: 3, dilation: 9 },
];
/** Rows on each side that the convolutions see. */
export const REACH = 14;
/** A row of a table has no neighbours to share the work, so its layers are this many times wider. */
const TABLE_WIDENING = 4;

export function buildVelocity(store: Parameters, { kind, features, width }: Shape): Velocity {
  const hidden = kind === "series" ? width : TABLE_WIDENING * width;
  const layers = SERIES_TAPS.map((taps, index) => {
    const [name, inputs] = [`layer${index}`, index === 0 ? 4 * features + 2 : hidden];
    return kind === "series"
      ? conv1d(store, name, inputs, hidden, { ...taps, activation: "relu" })
      : dense(store, name, inputs, hidden, { activation: "relu" });
  });
  // Starting at zero makes the untrained model the exact Gaussian.
  const [shift, gain] = ["shift", "gain"].map((name) => dense(store, name, hidden, features, { start: 0 }));
  return (state, context, angle) => {
    const first = layers[0](tf.concat([state, context, angle.tile([1, state.shape[1] ?? 1, 1])], 2));
    const last = layers.slice(1).reduce((x, layer) => x.add(layer(x)), first);
    return shift(last, gain(last).mul(state));
  };
}

/** Calls `visit` with each cell of the windows that lies inside its group, and its place in [windows, length, features]. */
export function eachCell(
  windows: Window[],
  length: number,
  features: number,
  visit: (cell: number, at: number, index: number) => void,
): void {
  windows.forEach(({ start, group }, index) => {
    const shift = (index * length - start) * features;
    const end = Math.min(start + length, group.end) * features;
    for (let cell = Math.max(start, group.start) * features; cell < end; cell++) visit(cell, cell + shift, index);
  });
}

/** Writes a cell's part of the context, [rows, 3 * features]: the anchor's mean, its spread, and whether it is a gap. */
export function writeContext(
  context: Float32Array,
  at: number,
  features: number,
  { mean, spread }: Anchor,
  cell: number,
): void {
  const into = 3 * at - 2 * (at % features);
  context[into] = mean[cell];
  context[into + features] = spread[cell];
  context[into + 2 * features] = Number(spread[cell] > 0);
}
