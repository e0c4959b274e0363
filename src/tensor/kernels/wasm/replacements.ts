/** SIMD stand-ins for the shipped kernels that a profile shows. One that returns nothing defers to the shipped kernel. */
import * as tf from "@tensorflow/tfjs";
import { ACTIVATIONS } from "../activations.ts";
import { batchProduct } from "./batch-product.ts";
import type { Heap } from "./heap.ts";
import { combineStrided, copyStrided, stridesOf, type View } from "./strided.ts";

type Info = tf.TensorInfo;
type Inputs = Record<string, Info>;
export type Replacement = (heap: Heap, inputs: Inputs, attributes: never) => Info | Info[] | undefined;

const { sizeFromShape } = tf.util;

function viewOf(heap: Heap, tensor: Info, begin: number[] = []): View {
  const strides = stridesOf(tensor.shape);
  return { address: begin.reduce((at, index, axis) => at + 4 * index * strides[axis], heap.address(tensor)), strides };
}

function gathered(heap: Heap, shape: number[], from: View, finalShape = shape): Info {
  const out = heap.allocate(finalShape);
  copyStrided(heap, shape, from, { address: heap.address(out), strides: stridesOf(shape) });
  return out;
}

/** Tensors never change, so a copy can share its data. */
function shared(heap: Heap, { dataId, shape, dtype }: Info): Info {
  heap.backend.incRef(dataId);
  return { dataId, shape, dtype };
}

function arithmetic(kind: number): Replacement {
  return (heap, { a, b }) => {
    const shape = tf.broadcast_util.assertAndGetBroadcastShape(a.shape, b.shape);
    const spread = (tensor: Info): View => {
      const { address, strides } = viewOf(heap, tensor);
      const lead = shape.length - strides.length;
      return { address, strides: shape.map((_, axis) => (tensor.shape[axis - lead] > 1 ? strides[axis - lead] : 0)) };
    };
    const out = heap.allocate(shape);
    combineStrided(heap, shape, spread(a), spread(b), heap.address(out), kind);
    return out;
  };
}

function activation(name: "tanh" | "sigmoid" | "softplus"): Replacement {
  return (heap, { x }) => {
    const out = heap.allocate(x.shape);
    heap.routines.activate(heap.address(x), 0, heap.address(out), sizeFromShape(x.shape), ACTIVATIONS.indexOf(name));
    return out;
  };
}

/** Sums each run of neighbouring axes in turn, where the shipped kernel would transpose first. */
function sum(heap: Heap, { x }: Inputs, { axis, keepDims }: tf.SumAttrs): Info {
  const axes = tf.util.parseAxisParam(axis, x.shape);
  const shape = [...x.shape];
  let partial = shared(heap, x);
  for (let start = 0; start < shape.length; start++) {
    let end = start;
    while (axes.includes(end)) end++;
    const rows = sizeFromShape(shape.slice(start, end));
    if (rows === 1) continue;
    const next = heap.allocate([...shape.fill(1, start, end)]);
    const [outer, width] = [sizeFromShape(shape.slice(0, start)), sizeFromShape(shape.slice(end))];
    heap.routines.sumRows(heap.address(partial), heap.address(next), outer, rows, width);
    heap.backend.disposeData(partial.dataId);
    partial = next;
  }
  return { ...partial, shape: keepDims ? shape : shape.filter((_, index) => !axes.includes(index)) };
}

function mean(heap: Heap, inputs: Inputs, attributes: tf.MeanAttrs): Info {
  const total = sum(heap, inputs, attributes);
  const size = sizeFromShape(total.shape);
  const out = heap.allocate(total.shape);
  const [from, to] = [heap.address(total), heap.address(out)];
  heap.routines.mix(from, 0, to, size, size / sizeFromShape(inputs.x.shape), 0, 0, 0, 0);
  heap.backend.disposeData(total.dataId);
  return out;
}

function along(rank: number, axis: number, index: number): number[] {
  return new Array<number>(rank).fill(0).with(axis, index);
}

function concat(heap: Heap, inputs: Inputs, attributes: tf.ConcatAttrs): Info {
  const parts = Object.values(inputs);
  const shapes = parts.map((part) => part.shape);
  const [axis] = tf.util.parseAxisParam(attributes.axis, shapes[0]);
  tf.backend_util.assertParamsConsistent(shapes, axis);
  const out = heap.allocate(tf.backend_util.computeOutShape(shapes, axis));
  let start = 0;
  for (const part of parts) {
    copyStrided(heap, part.shape, viewOf(heap, part), viewOf(heap, out, along(part.shape.length, axis, start)));
    start += part.shape[axis];
  }
  return out;
}

function stack(heap: Heap, inputs: Inputs, { axis }: tf.PackAttrs): Info {
  const parts = Object.values(inputs).map((part) => {
    const at = axis < 0 ? part.shape.length + 1 + axis : axis;
    return { ...part, shape: part.shape.toSpliced(at, 0, 1) };
  });
  return concat(heap, Object.fromEntries(parts.entries()), { axis });
}

function split(heap: Heap, { x }: Inputs, attributes: tf.SplitVAttrs): Info[] {
  const [axis] = tf.util.parseAxisParam(attributes.axis, x.shape);
  let start = 0;
  return tf.backend_util.prepareSplitSize(x, attributes.numOrSizeSplits, axis).map((size) => {
    const from = viewOf(heap, x, along(x.shape.length, axis, start));
    start += size;
    return gathered(heap, x.shape.with(axis, size), from);
  });
}

function slice(heap: Heap, { x }: Inputs, attributes: tf.SliceAttrs): Info {
  const [begin, size] = tf.slice_util.parseSliceParams(x, attributes.begin, attributes.size);
  tf.slice_util.assertParamsValid(x, begin, size);
  return gathered(heap, size, viewOf(heap, x, begin));
}

function pad(heap: Heap, { x }: Inputs, { paddings, constantValue }: tf.PadV2Attrs): Info {
  const out = heap.allocate(x.shape.map((size, axis) => paddings[axis][0] + size + paddings[axis][1]));
  const begin = paddings.map(([before]) => before);
  heap.backend.typedArrayFromHeap(out).fill(constantValue);
  copyStrided(heap, x.shape, viewOf(heap, x), viewOf(heap, out, begin));
  return out;
}

function transpose(heap: Heap, { x }: Inputs, { perm }: tf.TransposeAttrs): Info {
  const { address, strides } = viewOf(heap, x);
  const permuted = (values: number[]): number[] => perm.map((axis) => values[axis]);
  return gathered(heap, permuted(x.shape), { address, strides: permuted(strides) });
}

function tile(heap: Heap, { x }: Inputs, { reps }: tf.TileAttrs): Info {
  const { address, strides } = viewOf(heap, x);
  const walked = x.shape.flatMap((size, axis) => [reps[axis], size]);
  const shape = x.shape.map((size, axis) => reps[axis] * size);
  return gathered(heap, walked, { address, strides: strides.flatMap((stride) => [0, stride]) }, shape);
}

/** They are called only when every input is a float tensor with something in it. */
export const replacements: Record<string, Replacement> = {
  BatchMatMul: (heap, { a, b }, flips: tf.BatchMatMulAttrs) =>
    batchProduct(heap, a, b, flips.transposeA, flips.transposeB),
  Identity: (heap, { x }) => shared(heap, x),
  Cast: (heap, { x }, { dtype }: tf.CastAttrs) => (dtype === "float32" ? shared(heap, x) : undefined),
  Add: arithmetic(0),
  Sub: arithmetic(1),
  Multiply: arithmetic(2),
  RealDiv: arithmetic(3),
  Tanh: activation("tanh"),
  Sigmoid: activation("sigmoid"),
  Softplus: activation("softplus"),
  Sum: sum,
  Mean: mean,
  Concat: concat,
  Pack: stack,
  SplitV: split,
  Slice: slice,
  PadV2: pad,
  Transpose: transpose,
  Tile: tile,
};
