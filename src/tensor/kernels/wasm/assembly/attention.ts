/**
 * Softmax attention along the second axis of [outer, positions, inner, heads x depth], without transposing.
 * Each SIMD lane carries a head of its own, so no length or depth is ragged and no sum crosses lanes.
 */
import { madd, oneMinus, powerOfTwo, times } from "./lanes.ts";
import { transposeFour } from "./product.ts";
import { pinned, scratch } from "./scratch.ts";

/** @inline */
function capped(index: usize, count: usize): usize {
  return index < count ? index : count - 1;
}

/** The address of a head's first position. `across` counts the heads that share an outer index. @inline */
function headAt(tensor: usize, head: usize, across: usize, positions: usize, depth: usize): usize {
  return tensor + ((head / across) * positions * across + (head % across)) * depth * 4;
}

/** Moves four heads between a tensor and lanes [positions, depth padded to fours]. Spare lanes repeat the last head. */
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
  const together = (first % across) + 4 <= across;
  const b = together ? a + depth * 4 : headAt(tensor, capped(first + 1, count), across, positions, depth);
  const c = together ? b + depth * 4 : headAt(tensor, capped(first + 2, count), across, positions, depth);
  const d = together ? c + depth * 4 : headAt(tensor, capped(first + 3, count), across, positions, depth);
  const step = across * depth * 4;
  const width = ((depth + 3) / 4) * 64;
  const end = lanes + positions * width;
  let entry: usize = 0;
  for (; entry + 4 <= depth; entry += 4) {
    let s = entry * 4;
    let t = lanes + entry * 16;
    if (gather)
      for (; t < end; s += step, t += width) transposeFour(a + s, b + s, c + s, d + s, t, t + 16, t + 32, t + 48);
    else for (; t < end; s += step, t += width) transposeFour(t, t + 16, t + 32, t + 48, a + s, b + s, c + s, d + s);
  }
  for (; (entry & 3) !== 0 || entry < depth; entry++) {
    for (let s = entry * 4, t = lanes + entry * 16; t < end; s += step, t += width) {
      if (entry >= depth) {
        v128.store(t, f32x4.splat(0));
      } else if (gather) {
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

/** @inline */
function storeFour(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to, b, 16);
  v128.store(to, c, 32);
  v128.store(to, d, 48);
}

/** @inline */
function dotOfFour(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128, g: v128, h: v128): v128 {
  return f32x4.add(madd(a, e, f32x4.mul(b, f)), madd(c, g, f32x4.mul(d, h)));
}

/** out[i, j] = a[i] . b[j], for rows of `width` bytes. Four entries of two rows of `a` stay in registers. */
function dots(a: usize, b: usize, out: usize, rows: usize, columns: usize, width: usize): void {
  for (let i: usize = 0; i < rows; i += 2) {
    const next = capped(i + 1, rows);
    const first = out + i * columns * 16;
    const below = (next - i) * columns * 16;
    for (let part: usize = 0; part < width; part += 64) {
      const upper = a + i * width + part;
      const lower = a + next * width + part;
      const u0 = v128.load(upper);
      const u1 = v128.load(upper, 16);
      const u2 = v128.load(upper, 32);
      const u3 = v128.load(upper, 48);
      const l0 = v128.load(lower);
      const l1 = v128.load(lower, 16);
      const l2 = v128.load(lower, 32);
      const l3 = v128.load(lower, 48);
      for (let to = first, from = b + part; to < first + columns * 16; to += 16, from += width) {
        const x0 = v128.load(from);
        const x1 = v128.load(from, 16);
        const x2 = v128.load(from, 32);
        const x3 = v128.load(from, 48);
        let top = dotOfFour(u0, u1, u2, u3, x0, x1, x2, x3);
        let bottom = dotOfFour(l0, l1, l2, l3, x0, x1, x2, x3);
        if (part) {
          top = f32x4.add(top, v128.load(to));
          bottom = f32x4.add(bottom, v128.load(to + below));
        }
        v128.store(to, top);
        v128.store(to + below, bottom);
      }
    }
  }
}

/** out[i] = the sum over j of weights[i, j] b[j], for rows of `width` bytes. With `flip` the weights are [j, i]. */
function blend(weights: usize, flip: bool, b: usize, out: usize, rows: usize, terms: usize, width: usize): void {
  const rowStep: usize = flip ? 16 : terms * 16;
  const termStep: usize = flip ? rows * 16 : 16;
  for (let i: usize = 0; i < rows; i += 2) {
    const next = capped(i + 1, rows);
    const below = (next - i) * rowStep;
    for (let part: usize = 0; part < width; part += 64) {
      let s0 = f32x4.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let s4 = s0;
      let s5 = s0;
      let s6 = s0;
      let s7 = s0;
      for (let at = weights + i * rowStep, from = b + part; from < b + terms * width; at += termStep, from += width) {
        const upper = v128.load(at);
        const lower = v128.load(at + below);
        let x = v128.load(from);
        s0 = madd(upper, x, s0);
        s4 = madd(lower, x, s4);
        x = v128.load(from, 16);
        s1 = madd(upper, x, s1);
        s5 = madd(lower, x, s5);
        x = v128.load(from, 32);
        s2 = madd(upper, x, s2);
        s6 = madd(lower, x, s6);
        x = v128.load(from, 48);
        s3 = madd(upper, x, s3);
        s7 = madd(lower, x, s7);
      }
      storeFour(out + i * width + part, s0, s1, s2, s3);
      storeFour(out + next * width + part, s4, s5, s6, s7);
    }
  }
}

/** Turns scores [queries, keys] into weights in place. `penalty` [keys], if given, is added to every row. */
function softmax(scores: usize, penalty: usize, queries: usize, keys: usize, scale: f32, causal: bool): void {
  const bytes = keys * 16;
  const last = scores + queries * bytes;
  const toPower = pinned(scale * Mathf.LOG2E);
  const floor = pinned(-86);
  for (let row = scores, seen: usize = 16; row < last; row += bytes, seen += 16) {
    const end = row + bytes;
    if (penalty) {
      for (let at = row; at < end; at += 16) v128.store(at, f32x4.add(v128.load(at), v128.load(penalty + at - row)));
    }
    if (causal) for (let at = row + seen; at < end; at += 16) v128.store(at, f32x4.splat(-4e12));
    let top = v128.load(row);
    for (let at = row + 16; at < end; at += 16) top = f32x4.pmax(top, v128.load(at));
    for (let at = row; at < end; at += 16) {
      v128.store(at, f32x4.pmax(f32x4.mul(f32x4.sub(v128.load(at), top), toPower), floor));
    }
  }
  // One long loop lets the processor overlap many exponentials, however short the rows.
  for (let at = scores; at < last; at += 16) v128.store(at, powerOfTwo(v128.load(at)));
  for (let row = scores; row < last; row += bytes) {
    let sum = f32x4.splat(0);
    for (let at = row; at < row + bytes; at += 16) sum = f32x4.add(sum, v128.load(at));
    const share = f32x4.div(f32x4.splat(1), sum);
    for (let at = row; at < row + bytes; at += 16) v128.store(at, f32x4.mul(v128.load(at), share));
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
  const width = ((depth + 3) / 4) * 64;
  const byQuery = scratch;
  const byKey = byQuery + queries * width;
  const penalty = byKey + keys * width;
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
    dots(byQuery, byKey, scores, queries, keys, width);
    softmax(scores, mask ? penalty : 0, queries, keys, f32(1) / sqrt<f32>(f32(depth)), causal);
    move(v, byKey, first, count, across, keys, depth, true);
    blend(scores, false, byKey, byQuery, queries, keys, width);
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
  const scale = pinned(f32(1) / sqrt<f32>(f32(depth)));
  const width = ((depth + 3) / 4) * 64;
  const byQuery = scratch;
  const byKey = byQuery + queries * width;
  const dScores = byKey + keys * width;
  for (let first: usize = 0; first < count; first += 4) {
    const shares = weights + first * queries * keys * 4;
    move(dy, byQuery, first, count, across, queries, depth, true);
    move(v, byKey, first, count, across, keys, depth, true);
    dots(byQuery, byKey, dScores, queries, keys, width);
    blend(shares, true, byQuery, byKey, keys, queries, width);
    move(dv, byKey, first, count, across, keys, depth, false);
    for (let row: usize = 0; row < queries * keys * 16; row += keys * 16) {
      let mean = f32x4.splat(0);
      for (let at = row; at < row + keys * 16; at += 16) {
        mean = madd(v128.load(shares + at), v128.load(dScores + at), mean);
      }
      for (let at = row; at < row + keys * 16; at += 16) {
        v128.store(
          dScores + at,
          f32x4.mul(f32x4.mul(v128.load(shares + at), scale), f32x4.sub(v128.load(dScores + at), mean)),
        );
      }
    }
    move(k, byKey, first, count, across, keys, depth, true);
    blend(dScores, false, byKey, byQuery, queries, keys, width);
    move(dq, byQuery, first, count, across, queries, depth, false);
    move(q, byQuery, first, count, across, queries, depth, true);
    blend(dScores, true, byQuery, byKey, keys, queries, width);
    move(dk, byKey, first, count, across, keys, depth, false);
  }
}
