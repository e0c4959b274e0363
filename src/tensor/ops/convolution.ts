import * as tf from "@tensorflow/tfjs";
import { range } from "../../numeric/summary.ts";
import { launch } from "../kernels/launch.ts";
import { isPlain } from "../kernels/plain.ts";
import { lookup } from "./affine.ts";
import { aroundAxis, expectShape, fuse } from "./fuse.ts";

/** Ends are padded with zeros, so a result has ceil(length / stride) positions. */
export interface TapOptions {
  /** The axis of time; by default the one before the channels. */
  axis?: number;
  dilation?: number;
  /** All padding goes before the start, so that no position sees a later one. */
  causal?: boolean;
}

function paddingBefore(taps: number, { dilation = 1, causal }: TapOptions): number {
  return causal ? (taps - 1) * dilation : Math.floor(((taps - 1) * dilation) / 2);
}

/** One shifted copy of `x` per tap, each [outer, length, inner, width]. */
function shiftedCopies(x: tf.Tensor, taps: number, options: TapOptions): tf.Tensor[] {
  const { axis = -2, dilation = 1 } = options;
  const shape = aroundAxis(x, axis);
  const before = paddingBefore(taps, options);
  const padding = shape.map((_, at): [number, number] =>
    at === 1 ? [before, (taps - 1) * dilation - before] : [0, 0],
  );
  const padded = x.reshape(shape).pad(padding);
  return range(taps).map((tap) => padded.slice([0, tap * dilation, 0, 0], shape));
}

/** Lays each position's taps side by side in the channels. A dense layer on the result is a convolution. */
export function unfold(x: tf.Tensor, taps: number, options: TapOptions & { stride?: number } = {}): tf.Tensor {
  const { axis = -2, dilation = 1, stride = 1 } = options;
  const [outer, length, inner, width] = aroundAxis(x, axis);
  const steps = Math.ceil(length / stride);
  const shape = x.shape.with(axis, steps).with(-1, taps * width);
  if (isPlain()) {
    const all = tf.concat(shiftedCopies(x, taps, options), 3).reshape([outer, length, -1]);
    if (stride === 1) return all.reshape(shape);
    const picked = lookup(all.transpose([1, 0, 2]).reshape([length, -1]), tf.range(0, length, stride, "int32"));
    return picked.reshape([steps, outer, -1]).transpose([1, 0, 2]).reshape(shape);
  }
  const args = [outer, length, inner, width, taps, dilation, paddingBefore(taps, options), stride, steps];
  return fuse(
    { x },
    () => [launch("unfold", { reads: [x], writes: [shape], args: [...args, 0] })[0], {}],
    (dy) => ({ x: () => launch("unfold", { reads: [dy], writes: [x.shape], args: [...args, 1] })[0] }),
  );
}

/** Convolves each channel with its own column of `filter` [taps, width]. */
export function filterChannels(x: tf.Tensor, filter: tf.Tensor, options: TapOptions = {}): tf.Tensor {
  const { axis = -2, dilation = 1 } = options;
  const sizes = aroundAxis(x, axis);
  const taps = filter.shape[0];
  expectShape("filter of a depthwise convolution", filter, [taps, sizes[3]]);
  if (isPlain()) {
    const terms = shiftedCopies(x, taps, options).map((copy, tap) => copy.mul(filter.slice(tap, 1)));
    return terms.reduce((sum, term) => sum.add(term)).reshape(x.shape);
  }
  const before = paddingBefore(taps, options);
  const run = (reads: tf.Tensor[], direction: number, ofFilter: boolean): tf.Tensor => {
    const args = [...sizes, taps, direction * dilation, direction * before, +ofFilter];
    return launch("depthwise", { reads, writes: [ofFilter ? filter.shape : x.shape], args })[0];
  };
  return fuse(
    { x, filter },
    () => [run([x, filter], 1, false), { x, filter }],
    (dy, saved) => ({ x: () => run([dy, saved.filter], -1, false), filter: () => run([saved.x, dy], 1, true) }),
  );
}
