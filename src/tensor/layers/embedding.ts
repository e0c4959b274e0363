/** Vectors that stand for an index or a position. */
import * as tf from "@tensorflow/tfjs";
import { lookup } from "../ops/affine.ts";
import { normalStart, type Parameters } from "../parameters.ts";
import type { Layer } from "./dense.ts";

/** A learned vector for each int32 index. */
export function embedding(
  store: Parameters,
  name: string,
  entries: number,
  width: number,
  start = normalStart(1),
): Layer {
  const table = store.add(name, [entries, width], start);
  return (indices) => lookup(table, indices);
}

/** [positions, width]: sines, then cosines, of each position times `frequency(j)`; by default the transformer's. */
export function sinusoids(
  positions: ArrayLike<number>,
  width: number,
  frequency = (index: number): number => 10000 ** ((-2 * index) / width),
): tf.Tensor {
  const half = Math.ceil(width / 2);
  const values = new Float32Array(positions.length * width);
  for (let index = 0; index < half; index++) {
    const rate = frequency(index);
    for (let row = 0; row < positions.length; row++) {
      values[row * width + index] = Math.sin(positions[row] * rate);
      if (half + index < width) values[row * width + half + index] = Math.cos(positions[row] * rate);
    }
  }
  return tf.tensor(values, [positions.length, width]);
}
