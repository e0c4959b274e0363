/**
 * Softmax attention along the second axis of [outer, positions, inner, heads x depth], without transposing.
 * Each SIMD lane carries a head of its own, so no length or depth is ragged and no sum crosses lanes.
 */
import { madd, oneMinus, powerOfTwo, times } from "./lanes.ts";
import { transposeFour } from "./product.ts";
import { scratch } from "./scratch.ts";

/** @inline */
function capped(index: usize, count: usize): usize {
  return index < count ? index : count - 1;
}

/** The address of a head's first position. `across` counts the heads that share an outer index. @inline */
function headAt(tensor: usize, head: usize, across: usize, positions: usize, depth: usize): usize {
  return tensor + ((head / across) * positions * across + (head % across)) * depth * 4;
}

/** Moves four heads between a tensor and lanes [positions, depth]. Spare lanes repeat the last head. */
function move(
  tensor: usize,
  lanes: usize,
  first: usize,
  count: usize,
  across: usize,
  positions: usize,
  depth: usize,
  gather: bool,
): void {
  const a = headAt(tensor, first, across, positions, depth);
  const b = headAt(tensor, capped(first + 1, count), across, positions, depth);
  const c = headAt(tensor, capped(first + 2, count), across, positions, depth);
  const d = headAt(tensor, capped(first + 3, count), across, positions, depth);
  let t = lanes;
  for (let position: usize = 0; position < positions; position++) {
    let s = position * across * depth * 4;
    const end = s + depth * 4;
    for (; s + 16 <= end; s += 16, t += 64) {
      if (gather) transposeFour(a + s, b + s, c + s, d + s, t, t + 16, t + 32, t + 48);
      else transposeFour(t, t + 16, t + 32, t + 48, a + s, b + s, c + s, d + s);
    }
    for (; s < end; s += 4, t += 16) {
      if (gather) {
        v128.store(t, f32x4(load<f32>(a + s), load<f32>(b + s), load<f32>(c + s), load<f32>(d + s)));
      } else {
        store<f32>(a + s, load<f32>(t));
        store<f32>(b + s, load<f32>(t, 4));
        store<f32>(c + s, load<f32>(t, 8));
        store<f32>(d + s, load<f32>(t, 12));
      }
    }
  }
}

/** out[i, j] = sum over k of a[i, k] b[j, k], in each lane, in tiles of 2 x 4. Steps are in vectors. */
function laneProduct(
  a: usize,
  aRow: usize,
  aDepth: usize,
  b: usize,
  bRow: usize,
  bDepth: usize,
  out: usize,
  rows: usize,
  columns: usize,
  depth: usize,
): void {
  for (let j: usize = 0; j < columns; j += 4) {
    const j1 = (capped(j + 1, columns) - j) * 16;
    const j2 = (capped(j + 2, columns) - j) * 16;
    const j3 = (capped(j + 3, columns) - j) * 16;
    const b1 = j1 * bRow;
    const b2 = j2 * bRow;
    const b3 = j3 * bRow;
    for (let i: usize = 0; i < rows; i += 2) {
      const next = (capped(i + 1, rows) - i) * 16;
      const a1 = next * aRow;
      let s0 = f32x4.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let s4 = s0;
      let s5 = s0;
      let s6 = s0;
      let s7 = s0;
      let left = a + i * aRow * 16;
      let right = b + j * bRow * 16;
      const end = left + depth * aDepth * 16;
      do {
        const upper = v128.load(left);
        const lower = v128.load(left + a1);
        let x = v128.load(right);
        s0 = madd(upper, x, s0);
        s4 = madd(lower, x, s4);
        x = v128.load(right + b1);
        s1 = madd(upper, x, s1);
        s5 = madd(lower, x, s5);
        x = v128.load(right + b2);
        s2 = madd(upper, x, s2);
        s6 = madd(lower, x, s6);
        x = v128.load(right + b3);
        s3 = madd(upper, x, s3);
        s7 = madd(lower, x, s7);
        left += aDepth * 16;
        right += bDepth * 16;
      } while (left !== end);
      const top = out + (i * columns + j) * 16;
      const bottom = top + next * columns;
      v128.store(top, s0);
      v128.store(top + j1, s1);
      v128.store(top + j2, s2);
      v128.store(top + j3, s3);
      v128.store(bottom, s4);
      v128.store(bottom + j1, s5);
      v128.store(bottom + j2, s6);
      v128.store(bottom + j3, s7);
    }
  }
}

/** Turns scores [queries, keys] into weights in place. `penalty` [keys], if given, is added to every row. */
function softmax(scores: usize, penalty: usize, queries: usize, keys: usize, scale: f32, causal: bool): void {
  const bytes = keys * 16;
  for (let query: usize = 0; query < queries; query++) {
    const row = scores + query * bytes;
    const end = row + (causal && query < keys ? (query + 1) * 16 : bytes);
    for (let at = row; penalty !== 0 && at < end; at += 16) {
      v128.store(at, f32x4.add(v128.load(at), v128.load(penalty + at - row)));
    }
    let top = v128.load(row);
    for (let at = row + 16; at < end; at += 16) top = f32x4.pmax(top, v128.load(at));
    let sum = f32x4.splat(0);
    for (let at = row; at < end; at += 16) {
      const power = times(f32x4.sub(v128.load(at), top), scale * Mathf.LOG2E);
      const weight = powerOfTwo(f32x4.pmax(power, f32x4.splat(-86)));
      v128.store(at, weight);
      sum = f32x4.add(sum, weight);
    }
    const share = f32x4.div(f32x4.splat(1), sum);
    for (let at = row; at < end; at += 16) v128.store(at, f32x4.mul(v128.load(at), share));
    for (let at = end; at < row + bytes; at += 16) v128.store(at, f32x4.splat(0));
  }
}

/** `weights`, if given, keeps the softmax for the gradient, as [heads / 4, queries, keys, 4]. */
export function attention(
  q: usize,
  k: usize,
  v: usize,
  mask: usize,
  out: usize,
  weights: usize,
  outer: usize,
  queries: usize,
  keys: usize,
  inner: usize,
  heads: usize,
  depth: usize,
  causal: bool,
): void {
  const across = inner * heads;
  const count = outer * across;
  const byQuery = scratch;
  const byKey = byQuery + queries * depth * 16;
  const penalty = byKey + keys * depth * 16;
  for (let first: usize = 0; first < count; first += 4) {
    const scores = weights ? weights + first * queries * keys * 4 : penalty + keys * 16;
    if (mask) {
      for (let lane: usize = 0; lane < 4; lane++) {
        const flags = headAt(mask, capped(first + lane, count) / heads, inner, keys, 1);
        for (let key: usize = 0; key < keys; key++) {
          store<f32>(penalty + key * 16 + lane * 4, load<f32>(flags + key * inner * 4));
        }
      }
      for (let at = penalty; at < penalty + keys * 16; at += 16) v128.store(at, times(oneMinus(v128.load(at)), -1e12));
    }
    move(q, byQuery, first, count, across, queries, depth, true);
    move(k, byKey, first, count, across, keys, depth, true);
    laneProduct(byQuery, depth, 1, byKey, depth, 1, scores, queries, keys, depth);
    softmax(scores, mask ? penalty : 0, queries, keys, f32(1) / sqrt<f32>(f32(depth)), causal);
    move(v, byKey, first, count, across, keys, depth, true);
    laneProduct(scores, keys, 1, byKey, 1, depth, byQuery, queries, depth, keys);
    move(out, byQuery, first, count, across, queries, depth, false);
  }
}

export function attentionGradient(
  q: usize,
  k: usize,
  v: usize,
  weights: usize,
  dy: usize,
  dq: usize,
  dk: usize,
  dv: usize,
  outer: usize,
  queries: usize,
  keys: usize,
  inner: usize,
  heads: usize,
  depth: usize,
): void {
  const across = inner * heads;
  const count = outer * across;
  const scale = f32(1) / sqrt<f32>(f32(depth));
  const byQuery = scratch;
  const byKey = byQuery + queries * depth * 16;
  const dScores = byKey + keys * depth * 16;
  for (let first: usize = 0; first < count; first += 4) {
    const shares = weights + first * queries * keys * 4;
    move(dy, byQuery, first, count, across, queries, depth, true);
    move(v, byKey, first, count, across, keys, depth, true);
    laneProduct(byQuery, depth, 1, byKey, depth, 1, dScores, queries, keys, depth);
    laneProduct(shares, 1, keys, byQuery, 1, depth, byKey, keys, depth, queries);
    move(dv, byKey, first, count, across, keys, depth, false);
    for (let row: usize = 0; row < queries * keys * 16; row += keys * 16) {
      let mean = f32x4.splat(0);
      for (let at = row; at < row + keys * 16; at += 16) {
        mean = madd(v128.load(shares + at), v128.load(dScores + at), mean);
      }
      for (let at = row; at < row + keys * 16; at += 16) {
        v128.store(
          dScores + at,
          f32x4.mul(times(v128.load(shares + at), scale), f32x4.sub(v128.load(dScores + at), mean)),
        );
      }
    }
    move(k, byKey, first, count, across, keys, depth, true);
    laneProduct(dScores, keys, 1, byKey, 1, depth, byQuery, queries, depth, keys);
    move(dq, byQuery, first, count, across, queries, depth, false);
    move(q, byQuery, first, count, across, queries, depth, true);
    laneProduct(dScores, 1, keys, byQuery, 1, depth, byKey, keys, depth, queries);
    move(dk, byKey, first, count, across, keys, depth, false);
  }
}
