/** Activations, numbered as `ACTIVATIONS` lists them, and the gates made of them. */
import { exp, horner, log, madd, oneMinus, put, sigmoid, tanh, times } from "./lanes.ts";

const RELU = 1;
const LEAKY_RELU = 2;
const ELU = 3;
const SILU = 4;
const GELU = 5;
const TANH = 6;
const SIGMOID = 7;
const SOFTPLUS = 8;

/** GELU's tanh form is x sigmoid(x (a + b x^2)). */
const GELU_A: f32 = 1.5957691;
const GELU_B: f32 = 0.07135482;

/** @inline */
function bySign(x: v128, positive: v128, otherwise: v128): v128 {
  return v128.bitselect(positive, otherwise, f32x4.gt(x, f32x4.splat(0)));
}

/** @inline */
function geluGate(x: v128): v128 {
  return sigmoid(f32x4.mul(x, horner(f32x4.mul(x, x), f32x4.splat(GELU_B), GELU_A)));
}

/** @inline */
function heightAt(x: v128, kind: i32): v128 {
  if (kind === RELU) return f32x4.pmax(x, f32x4.splat(0));
  if (kind === LEAKY_RELU) return f32x4.pmax(x, times(x, 0.01));
  if (kind === ELU) return bySign(x, x, f32x4.sub(exp(x), f32x4.splat(1)));
  if (kind === SILU) return f32x4.mul(x, sigmoid(x));
  if (kind === GELU) return f32x4.mul(x, geluGate(x));
  if (kind === TANH) return tanh(x);
  if (kind === SIGMOID) return sigmoid(x);
  // Far below zero, 1 + e^x rounds to 1; the series keeps a softplus positive there.
  const small = exp(f32x4.neg(f32x4.abs(x)));
  const series = f32x4.mul(small, horner(horner(small, f32x4.splat(1.0 / 3), -0.5), small, 1));
  const tail = v128.bitselect(series, log(f32x4.add(small, f32x4.splat(1))), f32x4.lt(small, f32x4.splat(0.02)));
  return f32x4.add(f32x4.pmax(x, f32x4.splat(0)), tail);
}

/** @inline */
function slopeAt(x: v128, kind: i32): v128 {
  if (kind === RELU) return v128.and(f32x4.splat(1), f32x4.gt(x, f32x4.splat(0)));
  if (kind === LEAKY_RELU) return bySign(x, f32x4.splat(1), f32x4.splat(0.01));
  if (kind === ELU) return bySign(x, f32x4.splat(1), exp(x));
  if (kind === TANH) {
    const y = tanh(x);
    return oneMinus(f32x4.mul(y, y));
  }
  if (kind === GELU) {
    const open = geluGate(x);
    const inner = f32x4.mul(x, horner(f32x4.mul(x, x), f32x4.splat(3 * GELU_B), GELU_A));
    return f32x4.mul(open, horner(inner, oneMinus(open), 1));
  }
  const s = sigmoid(x);
  if (kind === SILU) return f32x4.mul(s, horner(x, oneMinus(s), 1));
  return kind === SIGMOID ? f32x4.mul(s, oneMinus(s)) : s;
}

/** Inlined with a constant `kind`, so that each activation gets a loop without branches. @inline */
function sweep(x: usize, dy: usize, out: usize, bytes: usize, kind: i32): void {
  if (dy) {
    for (let at: usize = 0; at < bytes; at += 16) {
      put(out + at, f32x4.mul(v128.load(dy + at), slopeAt(v128.load(x + at), kind)), bytes - at);
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 16) put(out + at, heightAt(v128.load(x + at), kind), bytes - at);
  }
}

/** The activation of `x`, or, given `dy`, its gradient. */
export function activate(x: usize, dy: usize, out: usize, size: usize, kind: i32): void {
  if (kind === RELU) sweep(x, dy, out, size * 4, RELU);
  else if (kind === LEAKY_RELU) sweep(x, dy, out, size * 4, LEAKY_RELU);
  else if (kind === ELU) sweep(x, dy, out, size * 4, ELU);
  else if (kind === SILU) sweep(x, dy, out, size * 4, SILU);
  else if (kind === GELU) sweep(x, dy, out, size * 4, GELU);
  else if (kind === TANH) sweep(x, dy, out, size * 4, TANH);
  else if (kind === SIGMOID) sweep(x, dy, out, size * 4, SIGMOID);
  else sweep(x, dy, out, size * 4, SOFTPLUS);
}

/** sigmoid(first half) tanh(second half) of [rows, 2 width], or, given `dy`, its gradient. */
export function gate(x: usize, dy: usize, out: usize, rows: usize, width: usize): void {
  const bytes = width * 4;
  for (let row: usize = 0; row < rows; row++) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const wide = 2 * row * bytes + at;
      const open = sigmoid(v128.load(x + wide));
      const signal = tanh(v128.load(x + wide + bytes));
      if (dy) {
        const passed = f32x4.mul(v128.load(dy + row * bytes + at), open);
        put(out + wide, f32x4.mul(f32x4.mul(passed, signal), oneMinus(open)), bytes - at);
        put(out + wide + bytes, f32x4.mul(passed, oneMinus(f32x4.mul(signal, signal))), bytes - at);
      } else {
        put(out + row * bytes + at, f32x4.mul(open, signal), bytes - at);
      }
    }
  }
}

/** The GRU's next state from projections [rows, 3 width], or, given `dy`, the gradients of all three inputs. */
export function gruCell(
  input: usize,
  recurrent: usize,
  state: usize,
  dy: usize,
  out: usize,
  dInput: usize,
  dRecurrent: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width * 4;
  for (let row: usize = 0; row < rows; row++) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const left = bytes - at;
      const narrow = row * bytes + at;
      const r = 3 * row * bytes + at;
      const z = r + bytes;
      const n = z + bytes;
      const reset = sigmoid(f32x4.add(v128.load(input + r), v128.load(recurrent + r)));
      const keep = sigmoid(f32x4.add(v128.load(input + z), v128.load(recurrent + z)));
      const recalled = f32x4.mul(reset, v128.load(recurrent + n));
      const fresh = tanh(f32x4.add(v128.load(input + n), recalled));
      const change = f32x4.sub(v128.load(state + narrow), fresh);
      if (!dy) {
        put(out + narrow, madd(keep, change, fresh), left);
        continue;
      }
      const upstream = v128.load(dy + narrow);
      const through = f32x4.mul(upstream, oneMinus(keep));
      const dFresh = f32x4.mul(through, oneMinus(f32x4.mul(fresh, fresh)));
      const dReset = f32x4.mul(f32x4.mul(dFresh, recalled), oneMinus(reset));
      const dKeep = f32x4.mul(f32x4.mul(through, keep), change);
      put(out + narrow, f32x4.mul(upstream, keep), left);
      put(dInput + r, dReset, left);
      put(dInput + z, dKeep, left);
      put(dInput + n, dFresh, left);
      put(dRecurrent + r, dReset, left);
      put(dRecurrent + z, dKeep, left);
      put(dRecurrent + n, f32x4.mul(dFresh, reset), left);
    }
  }
}
