/** Sums over runs of doubles. Addresses, lengths and strides count bytes. */

/** @inline */
export function pairSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(a: usize, b: usize, bytes: usize): f64 {
  let sums = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) sums = f64x2.add(sums, f64x2.mul(v128.load(a + at), v128.load(b + at)));
  return pairSum(sums) + (at < bytes ? load<f64>(a + at) * load<f64>(b + at) : 0);
}

export function addScaled(into: usize, from: usize, weight: f64, bytes: usize): void {
  const both = f64x2.splat(weight);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16)
    v128.store(into + at, f64x2.add(v128.load(into + at), f64x2.mul(both, v128.load(from + at))));
  if (at < bytes) store<f64>(into + at, load<f64>(into + at) + weight * load<f64>(from + at));
}

/** Four scaled rows in one pass, which loads and stores `into` once. @inline */
export function addFour(into: usize, from: usize, stride: usize, a: f64, b: f64, c: f64, d: f64, bytes: usize): void {
  const second = from + stride;
  const third = second + stride;
  const fourth = third + stride;
  const ofFirst = f64x2.splat(a);
  const ofSecond = f64x2.splat(b);
  const ofThird = f64x2.splat(c);
  const ofFourth = f64x2.splat(d);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const early = f64x2.add(f64x2.mul(ofFirst, v128.load(from + at)), f64x2.mul(ofSecond, v128.load(second + at)));
    const late = f64x2.add(f64x2.mul(ofThird, v128.load(third + at)), f64x2.mul(ofFourth, v128.load(fourth + at)));
    v128.store(into + at, f64x2.add(v128.load(into + at), f64x2.add(early, late)));
  }
  if (at < bytes) {
    const sum = a * load<f64>(from + at) + b * load<f64>(second + at) + c * load<f64>(third + at);
    store<f64>(into + at, load<f64>(into + at) + sum + d * load<f64>(fourth + at));
  }
}

/** Adds `count` rows that begin `stride` apart, each times the weight at the same stride. */
export function addRows(into: usize, rows: usize, weights: usize, stride: usize, count: usize, bytes: usize): void {
  let row: usize = 0;
  for (; row + 4 <= count; row += 4) {
    const at = weights + row * stride;
    const third = load<f64>(at + 2 * stride);
    const fourth = load<f64>(at + 3 * stride);
    addFour(into, rows + row * stride, stride, load<f64>(at), load<f64>(at + stride), third, fourth, bytes);
  }
  for (; row < count; row++) addScaled(into, rows + row * stride, load<f64>(weights + row * stride), bytes);
}

export function dotRows(a: usize, b: usize, into: usize, rows: usize, columns: usize, bytes: usize): void {
  for (let row: usize = 0; row < rows; row++)
    for (let column: usize = 0; column < columns; column++)
      store<f64>(into + 8 * (row * columns + column), dot(a + row * bytes, b + column * bytes, bytes));
}
