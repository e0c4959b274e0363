/** Four floats at a time. Loops count bytes; a load may run past the end of a row, but a store never does. */

/** Stores the lanes that fit in the `left` bytes still to go. @inline */
export function put(to: usize, value: v128, left: usize): void {
  if (left >= 16) {
    v128.store(to, value);
  } else {
    v128.store32_lane(to, value, 0);
    if (left >= 8) v128.store32_lane(to + 4, value, 1);
    if (left >= 12) v128.store32_lane(to + 8, value, 2);
  }
}

/** Zeroes the lanes past the end, for sums. @inline */
export function within(value: v128, left: usize): v128 {
  if (left >= 16) return value;
  return v128.and(value, i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(i32(left))));
}

/** The sum of the lanes, in every lane. @inline */
export function total(value: v128): v128 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** a b + c. @inline */
export function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** a b + c, for a constant c. @inline */
export function horner(a: v128, b: v128, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.splat(c));
}

/** @inline */
export function times(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

/** @inline */
export function oneMinus(a: v128): v128 {
  return f32x4.sub(f32x4.splat(1), a);
}

/** 2^power to about 3e-7, for a power within +-126. @inline */
export function powerOfTwo(power: v128): v128 {
  // Adding 1.5 * 2^23 rounds to a whole number and leaves it in the low bits.
  const shifted = f32x4.add(power, f32x4.splat(12582912));
  const rest = f32x4.sub(power, f32x4.sub(shifted, f32x4.splat(12582912)));
  let series = horner(rest, f32x4.splat(0.001326473), 0.009671513);
  series = horner(series, rest, 0.05550734);
  series = horner(series, rest, 0.24022242);
  series = horner(series, rest, Mathf.LN2);
  series = horner(series, rest, 1);
  return f32x4.mul(series, i32x4.add(i32x4.shl(shifted, 23), f32x4.splat(1)));
}

/** Beyond +-60 it levels off, which keeps denormals out. @inline */
export function exp(x: v128): v128 {
  return powerOfTwo(times(f32x4.pmin(f32x4.pmax(x, f32x4.splat(-60)), f32x4.splat(60)), Mathf.LOG2E));
}

/** The logarithm of a positive normal number, by the series of 2 artanh((m - 1) / (m + 1)). @inline */
export function log(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, f32x4.splat(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const ratio = f32x4.div(f32x4.sub(mantissa, f32x4.splat(1)), f32x4.add(mantissa, f32x4.splat(1)));
  const square = f32x4.mul(ratio, ratio);
  const series = horner(horner(horner(square, f32x4.splat(2.0 / 7), 0.4), square, 2.0 / 3), square, 2);
  return madd(series, ratio, times(f32x4.convert_i32x4_s(exponent), Mathf.LN2));
}

/** @inline */
export function sigmoid(x: v128): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), exp(f32x4.neg(x))));
}

/** @inline */
export function tanh(x: v128): v128 {
  return oneMinus(f32x4.div(f32x4.splat(2), f32x4.add(f32x4.splat(1), exp(f32x4.add(x, x)))));
}
