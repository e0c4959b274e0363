import * as tf from "@tensorflow/tfjs";
import type { Heap } from "./heap.ts";

/** Which matrix of a tensor with batch axes `own` stands at `index` of the broadcast batch. */
function matrixAt(index: number, batch: number[], own: number[]): number {
  let matrix = 0;
  let stride = 1;
  for (let back = 1, rest = index; back <= own.length; back++) {
    const size = batch[batch.length - back];
    if (own[own.length - back] > 1) matrix += (rest % size) * stride;
    stride *= own[own.length - back];
    rest = Math.floor(rest / size);
  }
  return matrix;
}

/** TensorFlow.js's BatchMatMul, for any shapes, transposes and broadcast batches. */
export function batchProduct(
  heap: Heap,
  a: tf.TensorInfo,
  b: tf.TensorInfo,
  flipA: boolean,
  flipB: boolean,
): tf.TensorInfo {
  const [rows, depth] = flipA ? a.shape.slice(-2).reverse() : a.shape.slice(-2);
  const [depthOfB, columns] = flipB ? b.shape.slice(-2).reverse() : b.shape.slice(-2);
  if (depth !== depthOfB) throw new Error(`Cannot multiply matrices of shapes [${a.shape}] and [${b.shape}].`);
  const [batchA, batchB] = [a.shape.slice(0, -2), b.shape.slice(0, -2)];
  const batch = tf.broadcast_util.assertAndGetBroadcastShape(batchA, batchB);
  const out = heap.allocate([...batch, rows, columns]);
  const [fromA, fromB, to] = [heap.address(a), heap.address(b), heap.address(out)];
  for (let index = 0, count = tf.util.sizeFromShape(batch); index < count; index++) {
    const left = fromA + 4 * rows * depth * matrixAt(index, batch, batchA);
    const right = fromB + 4 * depth * columns * matrixAt(index, batch, batchB);
    heap.routines.multiply(left, right, 0, 0, to + 4 * rows * columns * index, rows, columns, depth, +flipA, +flipB);
  }
  return out;
}
