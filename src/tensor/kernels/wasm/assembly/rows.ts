/** Sums, look-ups and convolutions: everything that moves or adds whole rows. */
import { madd, put, total, within } from "./lanes.ts";

/** @inline */
function addRow(from: usize, to: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    put(to + at, f32x4.add(v128.load(to + at), v128.load(from + at)), bytes - at);
  }
}

/** `memory.copy` leaves the module, which costs more than a short row does. @inline */
export function copyRow(from: usize, to: usize, bytes: usize): void {
  if (bytes > 512) memory.copy(to, from, bytes);
  else for (let at: usize = 0; at < bytes; at += 16) put(to + at, v128.load(from + at), bytes - at);
}

/** Sums [outer, rows, width] over its middle axis. */
export function sumRows(x: usize, out: usize, outer: usize, rows: usize, width: usize): void {
  const bytes = width * 4;
  if (width > 1) memory.fill(out, 0, outer * bytes);
  for (let group: usize = 0; group < outer; group++) {
    const from = x + group * rows * bytes;
    const to = out + group * bytes;
    if (width === 1) {
      let sum = f32x4.splat(0);
      for (let at: usize = 0; at < rows * 4; at += 16)
        sum = f32x4.add(sum, within(v128.load(from + at), rows * 4 - at));
      v128.store32_lane(to, total(sum), 0);
      continue;
    }
    let row: usize = 0;
    for (; row + 4 <= rows; row += 4) {
      for (let at: usize = 0; at < bytes; at += 16) {
        const top = from + row * bytes + at;
        const upper = f32x4.add(v128.load(top), v128.load(top + bytes));
        const lower = f32x4.add(v128.load(top + 2 * bytes), v128.load(top + 3 * bytes));
        put(to + at, f32x4.add(v128.load(to + at), f32x4.add(upper, lower)), bytes - at);
      }
    }
    for (; row < rows; row++) addRow(from + row * bytes, to, bytes);
  }
}

/** An index outside the table gives zeros. */
export function lookup(table: usize, indices: usize, out: usize, count: usize, entries: usize, width: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const entry = usize(load<u32>(indices + row * 4));
    if (entry < entries) copyRow(table + entry * width * 4, out + row * width * 4, width * 4);
    else memory.fill(out + row * width * 4, 0, width * 4);
  }
}

export function lookupGradient(
  dy: usize,
  indices: usize,
  out: usize,
  count: usize,
  entries: usize,
  width: usize,
): void {
  memory.fill(out, 0, entries * width * 4);
  for (let row: usize = 0; row < count; row++) {
    const entry = usize(load<u32>(indices + row * 4));
    if (entry < entries) addRow(dy + row * width * 4, out + entry * width * 4, width * 4);
  }
}

/** Lays the taps of [outer, length, inner, width] side by side, or with `back` adds them up again. */
export function unfold(
  x: usize,
  out: usize,
  outer: i32,
  length: i32,
  inner: i32,
  width: i32,
  taps: i32,
  dilation: i32,
  before: i32,
  stride: i32,
  steps: i32,
  back: bool,
): void {
  const bytes = usize(width * 4);
  memory.fill(out, 0, usize(outer * inner * (back ? length : steps * taps)) * bytes);
  for (let step = 0; step < outer * steps; step++) {
    for (let tap = 0; tap < taps; tap++) {
      const time = (step % steps) * stride + tap * dilation - before;
      if (time < 0 || time >= length) continue;
      for (let i = 0; i < inner; i++) {
        const narrow = usize(((step / steps) * length + time) * inner + i) * bytes;
        const wide = usize((step * inner + i) * taps + tap) * bytes;
        if (back) addRow(x + wide, out + narrow, bytes);
        else copyRow(x + narrow, out + wide, bytes);
      }
    }
  }
}

/** Filters each channel of [outer, length, inner, width] alone. With `ofFilter`, `other` is dy and `out` [taps, width]. */
export function depthwise(
  x: usize,
  other: usize,
  out: usize,
  outer: i32,
  length: i32,
  inner: i32,
  width: i32,
  taps: i32,
  dilation: i32,
  before: i32,
  ofFilter: bool,
): void {
  const bytes = usize(width * 4);
  memory.fill(out, 0, usize(ofFilter ? taps : outer * length * inner) * bytes);
  for (let step = 0; step < outer * length; step++) {
    for (let tap = 0; tap < taps; tap++) {
      const shift = tap * dilation - before;
      if (u32((step % length) + shift) >= u32(length)) continue;
      for (let i = 0; i < inner; i++) {
        const row = usize(step * inner + i) * bytes;
        const from = x + usize((step + shift) * inner + i) * bytes;
        const factor = other + (ofFilter ? row : usize(tap) * bytes);
        const to = out + (ofFilter ? usize(tap) * bytes : row);
        for (let at: usize = 0; at < bytes; at += 16) {
          put(to + at, madd(v128.load(from + at), v128.load(factor + at), v128.load(to + at)), bytes - at);
        }
      }
    }
  }
}
