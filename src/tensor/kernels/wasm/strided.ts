import type { Heap } from "./heap.ts";

/** One axis of a walk over two tensors, with each one's stride in floats. */
type Axis = [size: number, first: number, second: number];

export function stridesOf(shape: number[]): number[] {
  const strides = shape.map(() => 1);
  for (let axis = shape.length - 2; axis >= 0; axis--) strides[axis] = strides[axis + 1] * shape[axis + 1];
  return strides;
}

/** Joins axes that follow on in both tensors, and pads to the three that the routines walk. */
function mergeAxes(shape: number[], first: number[], second: number[]): Axis[] {
  const axes: Axis[] = [];
  shape.forEach((size, axis) => {
    if (size === 1) return;
    const last = axes.at(-1);
    const follows = last && last[1] === first[axis] * size && last[2] === second[axis] * size;
    if (follows) axes[axes.length - 1] = [last[0] * size, first[axis], second[axis]];
    else axes.push([size, first[axis], second[axis]]);
  });
  while (axes.length < 3) axes.unshift([1, 1, 1]);
  return axes;
}

/** Visits each block of the last three axes, with its offset in bytes in both tensors. */
function walk(axes: Axis[], visit: (first: number, second: number) => void, axis = 0, first = 0, second = 0): void {
  if (axis === axes.length - 3) {
    visit(first, second);
    return;
  }
  const [size, firstStride, secondStride] = axes[axis];
  for (let i = 0; i < size; i++)
    walk(axes, visit, axis + 1, first + 4 * i * firstStride, second + 4 * i * secondStride);
}

export interface View {
  address: number;
  strides: number[];
}

export function copyStrided(heap: Heap, shape: number[], from: View, to: View): void {
  const axes = mergeAxes(shape, from.strides, to.strides);
  const [p, r, w] = axes.slice(-3);
  walk(axes, (read, write) =>
    heap.routines.copy(from.address + read, to.address + write, p[0], r[0], w[0], p[1], r[1], w[1], p[2], r[2], w[2]),
  );
}

export function combineStrided(heap: Heap, shape: number[], a: View, b: View, out: number, kind: number): void {
  const axes = mergeAxes(shape, a.strides, b.strides);
  const [p, r, w] = axes.slice(-3);
  let to = out;
  walk(axes, (left, right) => {
    const { arithmetic } = heap.routines;
    arithmetic(a.address + left, b.address + right, to, p[0], r[0], w[0], p[1], r[1], w[1], p[2], r[2], w[2], kind);
    to += 4 * p[0] * r[0] * w[0];
  });
}
