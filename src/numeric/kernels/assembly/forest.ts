/**
 * Extremely randomised trees on inputs of one byte, trying 16 cuts at once. A tree is a run of 16-bit words, depth first.
 * A fork is [input * 256 + threshold, words in its left branch], and a leaf is [LEAF + count, the levels of its rows].
 */
const LEAF: u32 = 0xff00;
/** A larger node compares its cuts on this many of its rows. */
const MOST_ROWS: usize = 160;
const MOST_IN_LEAF: usize = 8;
const MOST_DEPTH = 200;

let seed: u32 = 0;
let bins: usize = 0;
let stride: usize = 0;
let responses: usize = 0;
let levels: usize = 0;
let scores: usize = 0;
let inputs: u32 = 0;
let leastLeaf: usize = 0;
let rounds: i32 = 0;
let bestScore: f32 = 0;
let bestCut: u32 = 0;

/** A whole number below `count`, by xorshift. @inline */
function below(count: usize): usize {
  seed ^= seed << 13;
  seed ^= seed >> 17;
  seed ^= seed << 5;
  return usize((u64(seed) * u64(count)) >> 32);
}

/** @inline */
function memberAt(members: usize, at: usize): usize {
  return usize(load<u16>(members + 2 * at));
}

/** The variance between the children, for four cuts. It is 0 for a child that is too small. @inline */
function scoreFour(
  sizes: v128,
  first: v128,
  second: v128,
  count: f32,
  firstMean: f32,
  secondMean: f32,
  least: f32,
): v128 {
  const left = f32x4.convert_i32x4_s(sizes);
  const right = f32x4.sub(f32x4.splat(count), left);
  const a = f32x4.sub(first, f32x4.mul(left, f32x4.splat(firstMean)));
  const b = f32x4.sub(second, f32x4.mul(left, f32x4.splat(secondMean)));
  const score = f32x4.div(f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)), f32x4.mul(left, right));
  return v128.and(score, f32x4.ge(f32x4.pmin(left, right), f32x4.splat(least)));
}

/** Tries 16 neighbouring inputs, each cut midway between two of the node's rows. */
function tryCuts(members: usize, count: usize, firstMean: f32, secondMean: f32): void {
  const input = below(inputs);
  const from = bins + input;
  const one = v128.load(from + stride * memberAt(members, below(count)));
  const other = v128.load(from + stride * memberAt(members, below(count)));
  const cuts = i8x16.sub_sat_u(i8x16.avgr_u(one, other), v128.and(v128.xor(one, other), i8x16.splat(1)));
  // Measuring from the first row's response makes a pure node score exactly 0.
  const origin = responses + 8 * memberAt(members, 0);
  let sizes = i8x16.splat(0);
  let a0 = f32x4.splat(0);
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  for (let at: usize = 0; at < count; at++) {
    const row = memberAt(members, at);
    const left = i8x16.le_u(v128.load(from + stride * row), cuts);
    const a = f32x4.sub(v128.load32_splat(responses + 8 * row), v128.load32_splat(origin));
    const b = f32x4.sub(v128.load32_splat(responses + 8 * row, 4), v128.load32_splat(origin, 4));
    sizes = i8x16.sub(sizes, left);
    let half = i16x8.extend_low_i8x16_s(left);
    let mask = i32x4.extend_low_i16x8_s(half);
    a0 = f32x4.add(a0, v128.and(mask, a));
    b0 = f32x4.add(b0, v128.and(mask, b));
    mask = i32x4.extend_high_i16x8_s(half);
    a1 = f32x4.add(a1, v128.and(mask, a));
    b1 = f32x4.add(b1, v128.and(mask, b));
    half = i16x8.extend_high_i8x16_s(left);
    mask = i32x4.extend_low_i16x8_s(half);
    a2 = f32x4.add(a2, v128.and(mask, a));
    b2 = f32x4.add(b2, v128.and(mask, b));
    mask = i32x4.extend_high_i16x8_s(half);
    a3 = f32x4.add(a3, v128.and(mask, a));
    b3 = f32x4.add(b3, v128.and(mask, b));
  }
  const low = i16x8.extend_low_i8x16_u(sizes);
  const high = i16x8.extend_high_i8x16_u(sizes);
  const all = f32(count);
  const least = f32(leastLeaf);
  v128.store(scores, scoreFour(i32x4.extend_low_i16x8_u(low), a0, b0, all, firstMean, secondMean, least));
  v128.store(scores, scoreFour(i32x4.extend_high_i16x8_u(low), a1, b1, all, firstMean, secondMean, least), 16);
  v128.store(scores, scoreFour(i32x4.extend_low_i16x8_u(high), a2, b2, all, firstMean, secondMean, least), 32);
  v128.store(scores, scoreFour(i32x4.extend_high_i16x8_u(high), a3, b3, all, firstMean, secondMean, least), 48);
  v128.store(scores, cuts, 64);
  for (let lane: usize = 0; lane < 16; lane++) {
    const score = load<f32>(scores + 4 * lane);
    if (score > bestScore) {
      bestScore = score;
      bestCut = ((u32(input + lane) % inputs) << 8) | load<u8>(scores + lane, 64);
    }
  }
}

/** Leaves the best cut in `bestCut`, and returns whether there is one. */
function findCut(members: usize, size: usize): bool {
  const count = min(size, MOST_ROWS);
  if (count < size) {
    for (let at: usize = 0; at < count; at++) {
      const other = at + below(size - at);
      const held = memberAt(members, other);
      store<u16>(members + 2 * other, memberAt(members, at));
      store<u16>(members + 2 * at, held);
    }
  }
  const origin = responses + 8 * memberAt(members, 0);
  let first: f32 = 0;
  let second: f32 = 0;
  for (let at: usize = 0; at < count; at++) {
    first += load<f32>(responses + 8 * memberAt(members, at)) - load<f32>(origin);
    second += load<f32>(responses + 8 * memberAt(members, at), 4) - load<f32>(origin, 4);
  }
  bestScore = 0;
  for (let round = 0; round < rounds || (bestScore === 0 && round < rounds + 3); round++)
    tryCuts(members, count, first / f32(count), second / f32(count));
  return bestScore > 0;
}

/** Returns the address after the branch. */
function growBranch(members: usize, size: usize, into: usize, depth: i32): usize {
  if (size < 2 * leastLeaf || depth === MOST_DEPTH || !findCut(members, size)) {
    const kept = min(size, MOST_IN_LEAF);
    const first = below(size);
    store<u16>(into, LEAF + u32(kept));
    for (let at: usize = 0; at < kept; at++)
      store<u16>(into + 2 * at, load<u16>(levels + 2 * memberAt(members, (first + at * size) / kept)), 2);
    return into + 2 + 2 * kept;
  }
  const column = bins + usize(bestCut >> 8);
  const threshold = bestCut & 255;
  let middle: usize = 0;
  for (let at: usize = 0; at < size; at++) {
    const row = memberAt(members, at);
    store<u16>(members + 2 * at, memberAt(members, middle));
    store<u16>(members + 2 * middle, row);
    middle += usize(u32(load<u8>(column + stride * row)) <= threshold);
  }
  store<u16>(into, bestCut);
  const right = growBranch(members, middle, into + 4, depth + 1);
  store<u16>(into, (right - into - 4) >> 1, 2);
  return growBranch(members + 2 * middle, size - middle, right, depth + 1);
}

/**
 * Each row of `ownBins` holds `ownInputs` bytes and then its first 16 again, and has two responses. `spare` holds 80
 * bytes. Returns the address after the tree.
 */
export function growTree(
  ownBins: usize,
  ownResponses: usize,
  ownLevels: usize,
  members: usize,
  spare: usize,
  into: usize,
  size: usize,
  ownInputs: u32,
  ownLeastLeaf: usize,
  ownRounds: i32,
  ownSeed: u32,
): usize {
  bins = ownBins;
  responses = ownResponses;
  levels = ownLevels;
  scores = spare;
  inputs = ownInputs;
  stride = usize(ownInputs) + 16;
  leastLeaf = ownLeastLeaf;
  rounds = ownRounds;
  seed = ownSeed | 1;
  return growBranch(members, size, into, 0);
}

/** Adds a tree's vote to each row's `weights` of the levels, which are [rows, levelCount]. */
export function weighLeaves(
  tree: usize,
  asked: usize,
  weights: usize,
  rows: usize,
  rowBytes: usize,
  levelCount: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    let node = tree;
    let word = u32(load<u16>(node));
    while (word < LEAF) {
      const right = u32(load<u8>(asked + row * rowBytes + usize(word >> 8))) > (word & 255);
      node += 4 + 2 * usize(load<u16>(node, 2)) * usize(right);
      word = load<u16>(node);
    }
    const count = usize(word - LEAF);
    const share = f32(1) / f32(count);
    for (let at: usize = 0; at < count; at++) {
      const place = weights + 4 * (row * levelCount + usize(load<u16>(node + 2 * at, 2)));
      store<f32>(place, load<f32>(place) + share);
    }
  }
}
