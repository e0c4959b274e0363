/** Seeded noise made on the device. Each call takes a fresh key from `random`. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../numeric/random.ts";
import { launch } from "../kernels/launch.ts";
import { type NoiseKey, normalAt, uniformAt } from "../kernels/noise-reference.ts";
import { isPlain } from "../kernels/plain.ts";
import { expectShape, fuse } from "./fuse.ts";

function keyFrom(random: Random): NoiseKey {
  return [random.integer(2 ** 32) | 0, random.integer(2 ** 32) | 0];
}

function tabulate(shape: number[], valueAt: (index: number) => number): tf.Tensor {
  const values = new Float32Array(tf.util.sizeFromShape(shape));
  for (let index = 0; index < values.length; index++) values[index] = valueAt(index);
  return tf.tensor(values, shape);
}

/** Standard normal values. */
export function noise(shape: number[], random: Random): tf.Tensor {
  const key = keyFrom(random);
  if (isPlain()) return tabulate(shape, (index) => normalAt(index, key));
  const args = [tf.util.sizeFromShape(shape), 0, 0, 1, ...key];
  return launch("mix", { reads: [undefined, undefined], writes: [shape], args })[0];
}

/** a x + b y, plus `spread` times standard normal noise: a sampler's whole update in one kernel. */
export function mix(
  a: number,
  x: tf.Tensor,
  b: number,
  y: tf.Tensor,
  jitter?: { spread: number; random: Random },
): tf.Tensor {
  expectShape("second term of a mix", y, x.shape);
  if (isPlain()) {
    const sum = x.mul(a).add(y.mul(b));
    return jitter ? sum.add(noise(x.shape, jitter.random).mul(jitter.spread)) : sum;
  }
  const args = [x.size, a, b, ...(jitter ? [jitter.spread, ...keyFrom(jitter.random)] : [0, 0, 0])];
  const scaled = (dy: tf.Tensor, factor: number): tf.Tensor =>
    launch("mix", { reads: [dy, undefined], writes: [x.shape], args: [x.size, factor, 0, 0, 0, 0] })[0];
  return fuse(
    { x, y },
    () => [launch("mix", { reads: [x, y], writes: [x.shape], args })[0], {}],
    (dy) => ({ x: () => scaled(dy, a), y: () => scaled(dy, b) }),
  );
}

/** Zeroes a share of `x` and scales up the rest. Without `random`, as when sampling, it does nothing. */
export function dropout(x: tf.Tensor, rate: number, random?: Random): tf.Tensor {
  if (!random || rate === 0) return x;
  const key = keyFrom(random);
  if (isPlain())
    return x.mul(tabulate(x.shape, (at) => (uniformAt(at, key) >= Math.fround(rate) ? 1 / (1 - rate) : 0)));
  const drop = (from: tf.Tensor): tf.Tensor =>
    launch("dropout", { reads: [from], writes: [x.shape], args: [x.size, rate, ...key] })[0];
  return fuse(
    { x },
    () => [drop(x), {}],
    (dy) => ({ x: () => drop(dy) }),
  );
}
