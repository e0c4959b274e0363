/** Matrix products. The right factor is packed into panels of 8 columns; a 4 x 8 tile of sums stays in registers. */
import { madd } from "./lanes.ts";
import { scratch } from "./scratch.ts";

const BLOCK: usize = 256;
const STRIP_ROW: usize = BLOCK * 4;
const PANELS_BYTES: usize = BLOCK * BLOCK * 4;

/** @inline */
function least(a: usize, b: usize): usize {
  return a < b ? a : b;
}

/** Writes the transpose of a 4 x 4 block whose rows start at `a` to `d`. @inline */
export function transposeFour(a: usize, b: usize, c: usize, d: usize, e: usize, f: usize, g: usize, h: usize): void {
  const first = v128.load(a);
  const second = v128.load(b);
  const third = v128.load(c);
  const fourth = v128.load(d);
  const lowTop = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
  const highTop = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
  const lowBottom = v128.shuffle<f32>(third, fourth, 0, 4, 1, 5);
  const highBottom = v128.shuffle<f32>(third, fourth, 2, 6, 3, 7);
  v128.store(e, v128.shuffle<f64>(lowTop, lowBottom, 0, 2));
  v128.store(f, v128.shuffle<f64>(lowTop, lowBottom, 1, 3));
  v128.store(g, v128.shuffle<f64>(highTop, highBottom, 0, 2));
  v128.store(h, v128.shuffle<f64>(highTop, highBottom, 1, 3));
}

/** Packs up to 8 columns as [depth, 8], padded with zeros. Steps are in bytes. */
function packPanel(from: usize, depthStep: usize, columnStep: usize, depth: usize, columns: usize, to: usize): void {
  let k: usize = 0;
  if (columns === 8 && columnStep === 4) {
    for (; k < depth; k++) {
      v128.store(to + k * 32, v128.load(from + k * depthStep));
      v128.store(to + k * 32, v128.load(from + k * depthStep, 16), 16);
    }
  } else if (columns === 8) {
    for (; k + 4 <= depth; k += 4) {
      for (let half: usize = 0; half < 2; half++) {
        const s = from + k * 4 + half * 4 * columnStep;
        const t = to + k * 32 + half * 16;
        transposeFour(s, s + columnStep, s + 2 * columnStep, s + 3 * columnStep, t, t + 32, t + 64, t + 96);
      }
    }
  }
  for (; k < depth; k++) {
    v128.store(to + k * 32, f32x4.splat(0));
    v128.store(to + k * 32, f32x4.splat(0), 16);
    for (let j: usize = 0; j < columns; j++) {
      store<f32>(to + k * 32 + j * 4, load<f32>(from + k * depthStep + j * columnStep));
    }
  }
}

/** Turns four columns into the rows that `tile` reads. Past the last step it repeats that one. */
function packStrip(from: usize, depthStep: usize, depth: usize, to: usize): void {
  const last = from + (depth - 1) * depthStep;
  for (let s = from, t = to; t < to + depth * 4; s += 4 * depthStep, t += 16) {
    const b = least(s + depthStep, last);
    const c = least(s + 2 * depthStep, last);
    const d = least(s + 3 * depthStep, last);
    transposeFour(s, b, c, d, t, t + STRIP_ROW, t + 2 * STRIP_ROW, t + 3 * STRIP_ROW);
  }
}

/** @inline */
function storeRow(to: usize, left: v128, right: v128, bias: usize, addend: usize, offset: usize): void {
  let low = left;
  let high = right;
  if (bias) {
    low = f32x4.add(low, v128.load(bias));
    high = f32x4.add(high, v128.load(bias, 16));
  }
  if (addend) {
    low = f32x4.add(low, v128.load(addend + offset));
    high = f32x4.add(high, v128.load(addend + offset, 16));
  }
  v128.store(to + offset, low);
  v128.store(to + offset, high, 16);
}

/** Up to four rows times one panel. Missing rows repeat the last one and are not stored. */
function tile(
  a: usize,
  rowStep: usize,
  rows: usize,
  panel: usize,
  depth: usize,
  bias: usize,
  addend: usize,
  to: usize,
  toStep: usize,
): void {
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  const second = least(1, rows - 1) * rowStep;
  const third = least(2, rows - 1) * rowStep;
  const fourth = (rows - 1) * rowStep;
  for (let at = a, b = panel, toGo = depth; ; at += 16, b += 128, toGo -= 4) {
    // The exit after each turn also stops the compiler from hoisting all loads, which would spill the sums.
    // @unroll 4
    const left = v128.load(b, 32 * TURN);
    const right = v128.load(b, 32 * TURN + 16);
    let x = v128.load32_splat(at, 4 * TURN);
    s0 = madd(x, left, s0);
    s1 = madd(x, right, s1);
    x = v128.load32_splat(at + second, 4 * TURN);
    s2 = madd(x, left, s2);
    s3 = madd(x, right, s3);
    x = v128.load32_splat(at + third, 4 * TURN);
    s4 = madd(x, left, s4);
    s5 = madd(x, right, s5);
    x = v128.load32_splat(at + fourth, 4 * TURN);
    s6 = madd(x, left, s6);
    s7 = madd(x, right, s7);
    if (toGo === TURN + 1) break;
    // @end
  }
  storeRow(to, s0, s1, bias, addend, 0);
  if (rows > 1) storeRow(to, s2, s3, bias, addend, toStep);
  if (rows > 2) storeRow(to, s4, s5, bias, addend, 2 * toStep);
  if (rows > 3) storeRow(to, s6, s7, bias, addend, 3 * toStep);
}

/** Copies the real columns of a tile that overhangs the right edge. */
function storeEdge(from: usize, rows: usize, columns: usize, bias: usize, addend: usize, to: usize, step: usize): void {
  for (let i: usize = 0; i < rows; i++) {
    for (let j: usize = 0; j < columns; j++) {
      let sum = load<f32>(from + i * 32 + j * 4);
      if (bias) sum += load<f32>(bias + j * 4);
      if (addend) sum += load<f32>(addend + i * step + j * 4);
      store<f32>(to + i * step + j * 4, sum);
    }
  }
}

/** out [rows, columns] = a b + bias [columns] + addend [rows, columns]. An address of 0 leaves a term out. */
export function multiply(
  a: usize,
  b: usize,
  bias: usize,
  addend: usize,
  out: usize,
  rows: usize,
  columns: usize,
  depth: usize,
  flipA: bool,
  flipB: bool,
): void {
  const aRow: usize = flipA ? 4 : depth * 4;
  const aDepth: usize = flipA ? rows * 4 : 4;
  const bColumn: usize = flipB ? depth * 4 : 4;
  const bDepth: usize = flipB ? 4 : columns * 4;
  const outRow = columns * 4;
  const strip = scratch + PANELS_BYTES;
  const edge = strip + 4 * STRIP_ROW;
  if (depth === 0) memory.fill(out, 0, rows * outRow);
  for (let k: usize = 0; k < depth; k += BLOCK) {
    const deep = least(BLOCK, depth - k);
    const earlier = k === 0 ? addend : out;
    for (let first: usize = 0; first < columns; first += BLOCK) {
      const last = least(first + BLOCK, columns);
      for (let j = first; j < last; j += 8) {
        const panel = scratch + (j - first) * deep * 4;
        packPanel(b + k * bDepth + j * bColumn, bDepth, bColumn, deep, least(8, last - j), panel);
      }
      for (let i: usize = 0; i < rows; i += 4) {
        const tall = least(4, rows - i);
        let from = a + i * aRow + k * aDepth;
        if (flipA) {
          packStrip(from, aDepth, deep, strip);
          from = strip;
        }
        for (let j = first; j < last; j += 8) {
          const panel = scratch + (j - first) * deep * 4;
          const offset = i * outRow + j * 4;
          const biasAt: usize = bias && k === 0 ? bias + j * 4 : 0;
          const addendAt: usize = earlier ? earlier + offset : 0;
          if (j + 8 <= last) {
            tile(from, flipA ? STRIP_ROW : aRow, tall, panel, deep, biasAt, addendAt, out + offset, outRow);
          } else {
            tile(from, flipA ? STRIP_ROW : aRow, tall, panel, deep, 0, 0, edge, 32);
            storeEdge(edge, tall, last - j, biasAt, addendAt, out + offset, outRow);
          }
        }
      }
    }
  }
}
