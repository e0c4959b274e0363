/** The banded routines of `numeric/banded.ts`, four rows at a time. `widest` is the length of the longest row. */
import { addFour, addScaled, dot, pairSum } from "./vectors.ts";

/** @inline */
function startOf(offsets: usize, row: usize): usize {
  return usize(load<i32>(offsets + 4 * row));
}

/** The column after the row's last. @inline */
function endOf(offsets: usize, row: usize): usize {
  return row + startOf(offsets, row + 1) - startOf(offsets, row);
}

/** Copies what rows `first` to `next` - 1 hold from column `next` on into four rows of `panel`, padded with zeros. */
function packPanel(offsets: usize, entries: usize, first: usize, next: usize, panel: usize, stride: usize): void {
  memory.fill(panel, 0, 4 * stride);
  for (let row = first; row < next; row++) {
    const end = endOf(offsets, row);
    const from = entries + 8 * (startOf(offsets, row) + next - row);
    if (end > next) memory.copy(panel + (row - first) * stride, from, 8 * (end - next));
  }
}

/** `panel` holds 4 (widest + 2) doubles. */
export function factorBanded(offsets: usize, entries: usize, panel: usize, rows: usize, widest: usize): void {
  const stride = 8 * (widest + 2);
  for (let first: usize = 0; first < rows; first += 4) {
    const next = min(first + 4, rows);
    for (let row = first; row < next; row++) {
      const from = entries + 8 * startOf(offsets, row);
      const end = endOf(offsets, row);
      const pivot = sqrt<f64>(max<f64>(load<f64>(from), 1e-12));
      const inverse = 1 / pivot;
      store<f64>(from, pivot);
      for (let at = from + 8; at < from + 8 * (end - row); at += 8) store<f64>(at, load<f64>(at) * inverse);
      for (let other = row + 1; other < min(next, end); other++) {
        const at = from + 8 * (other - row);
        addScaled(entries + 8 * startOf(offsets, other), at, -load<f64>(at), 8 * (end - other));
      }
    }
    packPanel(offsets, entries, first, next, panel, stride);
    const end = endOf(offsets, next - 1);
    for (let row = next; row < end; row++) {
      const at = panel + 8 * (row - next);
      const into = entries + 8 * startOf(offsets, row);
      const third = -load<f64>(at + 2 * stride);
      const fourth = -load<f64>(at + 3 * stride);
      addFour(into, at, stride, -load<f64>(at), -load<f64>(at + stride), third, fourth, 8 * (end - row));
    }
  }
}

/** One row times each of the panel's four. The panel's padding cancels a load past the row's end. @inline */
function dotFour(row: usize, panel: usize, stride: usize, bytes: usize, into: usize): void {
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let at: usize = 0; at < bytes; at += 16) {
    const known = v128.load(row + at);
    first = f64x2.add(first, f64x2.mul(known, v128.load(panel + at)));
    second = f64x2.add(second, f64x2.mul(known, v128.load(panel + stride + at)));
    third = f64x2.add(third, f64x2.mul(known, v128.load(panel + 2 * stride + at)));
    fourth = f64x2.add(fourth, f64x2.mul(known, v128.load(panel + 3 * stride + at)));
  }
  store<f64>(into, pairSum(first));
  store<f64>(into + stride, pairSum(second));
  store<f64>(into + 2 * stride, pairSum(third));
  store<f64>(into + 3 * stride, pairSum(fourth));
}

/** The inverse's latest rows are kept whole, with both sides of the diagonal, in a ring. @inline */
function ringAt(ring: usize, slots: usize, widest: usize, row: usize, column: usize): usize {
  return ring + 8 * ((row & (slots - 1)) * (2 * widest + 2) + widest + column - row);
}

/**
 * Overwrites the factor with the inverse. `panel` holds 8 (widest + 2) doubles, and `ring` holds slots (2 widest + 2)
 * zeros, where `slots` is a power of two above widest + 4.
 */
export function inverseWithinBand(
  offsets: usize,
  entries: usize,
  panel: usize,
  ring: usize,
  rows: usize,
  widest: usize,
  slots: usize,
): void {
  const stride = 8 * (widest + 2);
  const products = panel + 4 * stride;
  for (let next = rows; next > 0; next -= min<usize>(next, 4)) {
    const first = next - min<usize>(next, 4);
    const last = endOf(offsets, next - 1);
    packPanel(offsets, entries, first, next, panel, stride);
    for (let row = next; row < last; row++)
      dotFour(ringAt(ring, slots, widest, row, next), panel, stride, 8 * (last - next), products + 8 * (row - next));
    for (let row = next; row-- > first; ) {
      const from = entries + 8 * startOf(offsets, row);
      const end = endOf(offsets, row);
      const own = ringAt(ring, slots, widest, row, row);
      const beyond = own + 8 * (next - row);
      const inverse = 1 / load<f64>(from);
      if (end > next) memory.copy(beyond, products + (row - first) * stride, 8 * (end - next));
      for (let other = row + 1; other < min(next, end); other++) {
        const known = ringAt(ring, slots, widest, other, row + 1);
        store<f64>(own + 8 * (other - row), dot(known, from + 8, 8 * (end - row - 1)));
        const weight = load<f64>(from + 8 * (other - row));
        if (end > next) addScaled(beyond, known + 8 * (next - row - 1), weight, 8 * (end - next));
      }
      for (let other = row + 1; other < end; other++) {
        const entry = -inverse * load<f64>(own + 8 * (other - row));
        store<f64>(own + 8 * (other - row), entry);
        store<f64>(ringAt(ring, slots, widest, other, row), entry);
      }
      store<f64>(own, (inverse - dot(from + 8, own + 8, 8 * (end - row - 1))) * inverse);
      memory.copy(from, own, 8 * (end - row));
    }
  }
}
