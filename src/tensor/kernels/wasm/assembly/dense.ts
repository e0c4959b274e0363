import { activate } from "./activation.ts";
import { multiply } from "./product.ts";

/** out = activation(a b + bias + addend). `before`, if given, receives the sum that the gradient needs. */
export function dense(
  a: usize,
  b: usize,
  bias: usize,
  addend: usize,
  out: usize,
  before: usize,
  rows: usize,
  columns: usize,
  depth: usize,
  flipB: bool,
  kind: i32,
): void {
  const sum = before ? before : out;
  multiply(a, b, bias, addend, sum, rows, columns, depth, false, flipB);
  if (kind) activate(sum, 0, out, rows * columns, kind);
}

export function weightGradient(x: usize, dy: usize, out: usize, rows: usize, inputs: usize, outputs: usize): void {
  multiply(x, dy, 0, 0, out, inputs, outputs, rows, true, false);
}
