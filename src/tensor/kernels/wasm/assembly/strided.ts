/** Three nested axes with any strides, in floats: the core of broadcasting, transposing, slicing and joining. */
import { put } from "./lanes.ts";
import { transposeFour } from "./product.ts";
import { copyRow } from "./rows.ts";

/** @inline */
function operate(a: v128, b: v128, kind: i32): v128 {
  if (kind === 0) return f32x4.add(a, b);
  if (kind === 1) return f32x4.sub(a, b);
  return kind === 2 ? f32x4.mul(a, b) : f32x4.div(a, b);
}

/** @inline */
function operateOnRow(a: usize, aMoves: bool, b: usize, bMoves: bool, out: usize, bytes: usize, kind: i32): void {
  if (aMoves && bMoves) {
    for (let at: usize = 0; at < bytes; at += 16) {
      put(out + at, operate(v128.load(a + at), v128.load(b + at), kind), bytes - at);
    }
  } else if (aMoves) {
    const right = v128.load32_splat(b);
    for (let at: usize = 0; at < bytes; at += 16) put(out + at, operate(v128.load(a + at), right, kind), bytes - at);
  } else {
    const left = v128.load32_splat(a);
    for (let at: usize = 0; at < bytes; at += 16) put(out + at, operate(left, v128.load(b + at), kind), bytes - at);
  }
}

/** Adds, subtracts, multiplies or divides into a contiguous `out`. The innermost strides are 0 or 1. */
export function arithmetic(
  a: usize,
  b: usize,
  out: usize,
  planes: usize,
  rows: usize,
  width: usize,
  aPlane: usize,
  aRow: usize,
  aMoves: bool,
  bPlane: usize,
  bRow: usize,
  bMoves: bool,
  kind: i32,
): void {
  const bytes = width * 4;
  for (let plane: usize = 0; plane < planes; plane++) {
    for (let row: usize = 0; row < rows; row++) {
      const left = a + (plane * aPlane + row * aRow) * 4;
      const right = b + (plane * bPlane + row * bRow) * 4;
      const to = out + (plane * rows + row) * bytes;
      if (kind === 0) operateOnRow(left, aMoves, right, bMoves, to, bytes, 0);
      else if (kind === 1) operateOnRow(left, aMoves, right, bMoves, to, bytes, 1);
      else if (kind === 2) operateOnRow(left, aMoves, right, bMoves, to, bytes, 2);
      else operateOnRow(left, aMoves, right, bMoves, to, bytes, 3);
    }
  }
}

export function copy(
  x: usize,
  out: usize,
  planes: usize,
  rows: usize,
  width: usize,
  xPlane: usize,
  xRow: usize,
  xStep: usize,
  outPlane: usize,
  outRow: usize,
  outStep: usize,
): void {
  const across = xStep * 4;
  const down = outRow * 4;
  for (let plane: usize = 0; plane < planes; plane++) {
    const from = x + plane * xPlane * 4;
    const to = out + plane * outPlane * 4;
    if (xStep === 1 && outStep === 1) {
      for (let row: usize = 0; row < rows; row++) copyRow(from + row * xRow * 4, to + row * down, width * 4);
      continue;
    }
    const blockRows = xRow === 1 && outStep === 1 ? rows & ~3 : 0;
    for (let row: usize = 0; row < blockRows; row += 4) {
      for (let column: usize = 0; column + 4 <= width; column += 4) {
        const s = from + row * 4 + column * across;
        const t = to + row * down + column * 4;
        transposeFour(s, s + across, s + 2 * across, s + 3 * across, t, t + down, t + 2 * down, t + 3 * down);
      }
    }
    for (let row: usize = 0; row < rows; row++) {
      for (let column: usize = row < blockRows ? width & ~3 : 0; column < width; column++) {
        store<u32>(to + row * down + column * outStep * 4, load<u32>(from + row * xRow * 4 + column * across));
      }
    }
  }
}
