/** LayerNorm and FiLM over rows of `width` floats. */
import { horner, madd, put, times, total, within } from "./lanes.ts";

/** @inline */
function meanOf(row: usize, bytes: usize, share: f32): v128 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) sum = f32x4.add(sum, within(v128.load(row + at), bytes - at));
  return times(total(sum), share);
}

/** One over the row's deviation. @inline */
function precisionOf(row: usize, bytes: usize, share: f32, mean: v128): v128 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const centred = within(f32x4.sub(v128.load(row + at), mean), bytes - at);
    sum = madd(centred, centred, sum);
  }
  return f32x4.div(f32x4.splat(1), f32x4.sqrt(horner(total(sum), f32x4.splat(share), 1e-5)));
}

/** `moments` [rows, 2] receives each row's mean and inverse deviation. */
export function layerNorm(
  x: usize,
  gain: usize,
  bias: usize,
  out: usize,
  moments: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width * 4;
  const share = f32(1) / f32(width);
  // Two passes, so that one row's square root is under way while the next row is summed.
  for (let row: usize = 0; row < rows; row++) {
    const mean = meanOf(x + row * bytes, bytes, share);
    v128.store32_lane(moments + row * 8, mean, 0);
    v128.store32_lane(moments + row * 8 + 4, precisionOf(x + row * bytes, bytes, share, mean), 0);
  }
  for (let row: usize = 0; row < rows; row++) {
    const mean = v128.load32_splat(moments + row * 8);
    const precision = v128.load32_splat(moments + row * 8 + 4);
    for (let at: usize = 0; at < bytes; at += 16) {
      const unit = f32x4.mul(f32x4.sub(v128.load(x + row * bytes + at), mean), precision);
      put(out + row * bytes + at, madd(unit, v128.load(gain + at), v128.load(bias + at)), bytes - at);
    }
  }
}

export function layerNormGradient(
  x: usize,
  gain: usize,
  moments: usize,
  dy: usize,
  dx: usize,
  dGain: usize,
  dBias: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width * 4;
  const share = f32(1) / f32(width);
  memory.fill(dGain, 0, bytes);
  memory.fill(dBias, 0, bytes);
  for (let row: usize = 0; row < rows; row++) {
    const start = row * bytes;
    const mean = v128.load32_splat(moments + row * 8);
    const precision = v128.load32_splat(moments + row * 8 + 4);
    let level = f32x4.splat(0);
    let tilt = level;
    for (let at: usize = 0; at < bytes; at += 16) {
      const unit = f32x4.mul(f32x4.sub(v128.load(x + start + at), mean), precision);
      const upstream = v128.load(dy + start + at);
      const scaled = f32x4.mul(upstream, v128.load(gain + at));
      level = f32x4.add(level, within(scaled, bytes - at));
      tilt = f32x4.add(tilt, within(f32x4.mul(scaled, unit), bytes - at));
      put(dGain + at, madd(upstream, unit, v128.load(dGain + at)), bytes - at);
      put(dBias + at, f32x4.add(upstream, v128.load(dBias + at)), bytes - at);
    }
    level = times(total(level), share);
    tilt = f32x4.mul(times(total(tilt), share), precision);
    for (let at: usize = 0; at < bytes; at += 16) {
      const scaled = f32x4.mul(v128.load(dy + start + at), v128.load(gain + at));
      const explained = madd(f32x4.sub(v128.load(x + start + at), mean), tilt, level);
      put(dx + start + at, f32x4.mul(f32x4.sub(scaled, explained), precision), bytes - at);
    }
  }
}

/** (1 + scale) x + shift, for x [groups, rows, width] and a modulation [groups, 2 width] of scales, then shifts. */
export function film(x: usize, modulation: usize, out: usize, groups: usize, rows: usize, width: usize): void {
  const bytes = width * 4;
  for (let row: usize = 0; row < groups * rows; row++) {
    const scale = modulation + (row / rows) * 2 * bytes;
    for (let at: usize = 0; at < bytes; at += 16) {
      const value = v128.load(x + row * bytes + at);
      const shifted = f32x4.add(value, v128.load(scale + bytes + at));
      put(out + row * bytes + at, madd(value, v128.load(scale + at), shifted), bytes - at);
    }
  }
}

export function filmGradient(
  x: usize,
  modulation: usize,
  dy: usize,
  dx: usize,
  dModulation: usize,
  groups: usize,
  rows: usize,
  width: usize,
): void {
  const bytes = width * 4;
  memory.fill(dModulation, 0, groups * 2 * bytes);
  for (let row: usize = 0; row < groups * rows; row++) {
    const group = (row / rows) * 2 * bytes;
    for (let at: usize = 0; at < bytes; at += 16) {
      const upstream = v128.load(dy + row * bytes + at);
      const dScale = dModulation + group + at;
      put(dx + row * bytes + at, madd(upstream, v128.load(modulation + group + at), upstream), bytes - at);
      put(dScale, madd(upstream, v128.load(x + row * bytes + at), v128.load(dScale)), bytes - at);
      put(dScale + bytes, f32x4.add(upstream, v128.load(dScale + bytes)), bytes - at);
    }
  }
}
