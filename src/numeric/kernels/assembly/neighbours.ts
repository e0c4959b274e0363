/** Rows like a given one, four at a time. Tables are [columns, rows] of floats, with `rows` a multiple of 4. */

/** @inline */
function laneSum(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/**
 * Adds one column's part to each row's `distances` from `value`, and to its `mismatches`. A row's doubt is 0 where its
 * cell was observed, and only then can it match.
 */
export function compareRows(
  column: usize,
  doubts: usize,
  distances: usize,
  mismatches: usize,
  rows: usize,
  value: f32,
  weight: f32,
  cap: f32,
  ifSame: f32,
  ifNot: f32,
): void {
  const own = f32x4.splat(value);
  const weights = f32x4.splat(weight);
  const caps = f32x4.splat(cap);
  const same = f32x4.splat(ifSame);
  const other = f32x4.splat(ifNot);
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < 4 * rows; at += 16) {
    const apart = f32x4.sub(v128.load(column + at), own);
    const doubt = v128.load(doubts + at);
    const square = f32x4.add(f32x4.pmin(f32x4.mul(apart, apart), caps), doubt);
    v128.store(distances + at, f32x4.add(v128.load(distances + at), f32x4.mul(weights, square)));
    const mark = v128.and(v128.bitselect(same, other, f32x4.eq(apart, zero)), f32x4.eq(doubt, zero));
    v128.store(mismatches + at, f32x4.add(v128.load(mismatches + at), mark));
  }
}

/** Writes the rows of the `wanted` least finite scores, least first, and returns how many there are. */
export function leastOf(scores: usize, into: usize, rows: usize, wanted: usize): usize {
  let found: usize = 0;
  let limit: f32 = f32.MAX_VALUE;
  for (let four: usize = 0; four < rows; four += 4) {
    if (!v128.any_true(f32x4.lt(v128.load(scores + 4 * four), f32x4.splat(limit)))) continue;
    for (let row = four; row < four + 4; row++) {
      const score = load<f32>(scores + 4 * row);
      if (!(score < limit)) continue;
      let place = found < wanted ? found++ : wanted - 1;
      for (; place > 0 && load<f32>(scores + 4 * load<u32>(into + 4 * place - 4)) > score; place--)
        store<u32>(into + 4 * place, load<u32>(into + 4 * place - 4));
      store<u32>(into + 4 * place, row);
      if (found === wanted) limit = load<f32>(scores + 4 * load<u32>(into + 4 * wanted - 4));
    }
  }
  return found;
}

/** Matérn's 3/2 kernel of a squared distance. (1 + r / 64)^-64 stands for its exponential. @inline */
function matern(square: v128): v128 {
  const one = f32x4.splat(1);
  const r = f32x4.sqrt(square);
  let fade = f32x4.div(one, f32x4.add(one, f32x4.mul(r, f32x4.splat(1.0 / 64))));
  for (let turn = 0; turn < 6; turn++) fade = f32x4.mul(fade, fade);
  return f32x4.mul(f32x4.add(one, r), fade);
}

/**
 * The weights that a Gaussian process gives `count` points, as seen from the origin. `points` is [columns, size], where
 * `size` is a multiple of 4 above `count` + 1, and point `count` is the origin. `factor` holds size² floats, and `weights`
 * each point's own noise to begin with. Returns the variance that is left.
 */
export function krige(
  points: usize,
  caps: usize,
  weights: usize,
  factor: usize,
  count: usize,
  size: usize,
  columns: usize,
): f32 {
  const stride = 4 * size;
  let left: f32 = 1;
  memory.fill(factor, 0, stride * size);
  for (let i: usize = 0; i <= count; i++) {
    const row = factor + i * stride;
    const kernel = factor + (size - 1) * stride;
    for (let at: usize = 0; at < 4 * i; at += 16) {
      let square = f32x4.splat(0);
      for (let column: usize = 0; column < columns; column++) {
        const from = points + column * stride;
        const apart = f32x4.sub(v128.load(from + at), v128.load32_splat(from + 4 * i));
        square = f32x4.add(square, f32x4.pmin(f32x4.mul(apart, apart), v128.load32_splat(caps + 4 * column)));
      }
      v128.store(kernel + at, matern(square));
    }
    left = i < count ? 1 + load<f32>(weights + 4 * i) : 1;
    for (let j: usize = 0; j < i; j++) {
      const earlier = factor + j * stride;
      let sums = f32x4.splat(0);
      for (let at: usize = 0; at < 4 * j; at += 16)
        sums = f32x4.add(sums, f32x4.mul(v128.load(row + at), v128.load(earlier + at)));
      const entry = (load<f32>(kernel + 4 * j) - laneSum(sums)) / load<f32>(earlier + 4 * j);
      store<f32>(row + 4 * j, entry);
      left -= entry * entry;
    }
    store<f32>(row + 4 * i, sqrt<f32>(max<f32>(left, 1e-4)));
  }
  memory.copy(weights, factor + count * stride, 4 * count);
  for (let i = count; i-- > 0; ) {
    const weight = load<f32>(weights + 4 * i) / load<f32>(factor + i * stride + 4 * i);
    store<f32>(weights + 4 * i, weight);
    for (let j: usize = 0; j < i; j++)
      store<f32>(weights + 4 * j, load<f32>(weights + 4 * j) - weight * load<f32>(factor + i * stride + 4 * j));
  }
  return max<f32>(left, 0);
}
