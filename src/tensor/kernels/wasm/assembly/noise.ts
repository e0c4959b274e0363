/** Noise as a function of a key and a cell's index. `kernels/noise-reference.ts` states the same recipe in plain code. */
import { horner, log, madd, oneMinus, put, times } from "./lanes.ts";
import { pinned, scratch } from "./scratch.ts";

/** @inline */
function scramble(word: v128): v128 {
  const once = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), i32x4.splat(0x7feb352d));
  const twice = i32x4.mul(v128.xor(once, i32x4.shr_u(once, 15)), i32x4.splat(0x846ca68b));
  return v128.xor(twice, i32x4.shr_u(twice, 16));
}

/** @inline */
function uniformAt(at: usize, low: i32, high: i32): v128 {
  const index = i32x4.add(i32x4.splat(i32(at >> 2) + low), i32x4(0, 1, 2, 3));
  const word = scramble(v128.xor(scramble(index), i32x4.splat(high)));
  return times(f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(word, 9)), f32x4.splat(0.5)), 1.0 / 8388608);
}

/** `w` is -log(4 u (1 - u)) of the uniform u. @inline */
function normalOf(uniform: v128, w: v128): v128 {
  const c = f32x4.sub(w, f32x4.splat(2.5));
  let p = horner(horner(horner(f32x4.splat(2.8102264e-8), c, 3.4327394e-7), c, -3.5233877e-6), c, -4.3915065e-6);
  p = horner(horner(horner(p, c, 0.00021858087), c, -0.001253725), c, -0.0041776816);
  p = horner(horner(p, c, 0.24664073), c, 1.5014094);
  const far = f32x4.ge(w, f32x4.splat(5));
  if (v128.any_true(far)) {
    const t = f32x4.sub(f32x4.sqrt(w), f32x4.splat(3));
    let q = horner(horner(horner(f32x4.splat(-0.00020021426), t, 0.00010095056), t, 0.0013493432), t, -0.0036734284);
    q = horner(horner(horner(q, t, 0.0057395077), t, -0.0076224613), t, 0.00943887);
    p = v128.bitselect(horner(horner(q, t, 1.001674), t, 2.8329768), p, far);
  }
  return f32x4.mul(times(p, Mathf.SQRT2), horner(uniform, f32x4.splat(2), -1));
}

const CHUNK: usize = 4096;

/** Fills the scratch space with normal values. Three short loops overlap better than one long chain of steps. */
function makeNormals(start: usize, bytes: usize, low: i32, high: i32): void {
  const first = scratch;
  const end = first + bytes;
  for (let at = first; at < end; at += 16) v128.store(at, uniformAt(start + at - first, low, high));
  for (let at = first; at < end; at += 16) {
    const uniform = v128.load(at);
    v128.store(at, f32x4.neg(log(times(f32x4.mul(uniform, oneMinus(uniform)), 4))), CHUNK);
  }
  for (let at = first; at < end; at += 16) v128.store(at, normalOf(v128.load(at), v128.load(at, CHUNK)));
}

/** a x + b y + spread z, for standard normal z. Either tensor may be absent. */
export function mix(
  x: usize,
  y: usize,
  out: usize,
  size: usize,
  a: f32,
  b: f32,
  spread: f32,
  low: i32,
  high: i32,
): void {
  const bytes = size * 4;
  const ofX = pinned(a);
  const ofY = pinned(b);
  const ofNoise = pinned(spread);
  const noisy = spread !== 0;
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const end = min<usize>(start + CHUNK, bytes);
    if (noisy) makeNormals(start, end - start, low, high);
    for (let at = start; at < end; at += 16) {
      let sum = x ? f32x4.mul(v128.load(x + at), ofX) : f32x4.splat(0);
      if (y) sum = madd(v128.load(y + at), ofY, sum);
      if (noisy) sum = madd(v128.load(scratch + at - start), ofNoise, sum);
      put(out + at, sum, bytes - at);
    }
  }
}

export function dropout(x: usize, out: usize, size: usize, rate: f32, low: i32, high: i32): void {
  const bytes = size * 4;
  for (let at: usize = 0; at < bytes; at += 16) {
    const kept = f32x4.ge(uniformAt(at, low, high), f32x4.splat(rate));
    put(out + at, v128.and(times(v128.load(x + at), f32(1) / (f32(1) - rate)), kept), bytes - at);
  }
}
