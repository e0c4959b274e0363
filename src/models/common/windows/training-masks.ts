/** Self-supervision for imputers (Tashiro et al. 2021): which observed cells of a training window stay visible. */
import { type Random, shuffle } from "../../../numeric/random.ts";

export type MaskStrategy = "random" | "historical" | "mix";

/** Hides a share of the observed cells. A share of 0 stands for one that is itself uniform on [0, 1]. */
function keepAtRandom(observed: Float32Array, random: Random, share = 0): Float32Array {
  const present = Array.from(observed.keys()).filter((cell) => observed[cell] > 0);
  const hidden = Math.round((share || random.uniform()) * present.length);
  const visible = observed.slice();
  for (const cell of shuffle(present, random).slice(0, hidden)) visible[cell] = 0;
  return visible;
}

/** Hides what `pattern` lacks: another window's gaps, or the horizon of a forecast. */
export function keepByPattern(observed: Float32Array, pattern: Float32Array): Float32Array {
  return observed.map((present, cell) => present * pattern[cell]);
}

/**
 * The visible cells of a batch of windows of `size` cells. `patterns` holds the observed flags of as many other
 * windows. Where a pattern hides nothing, as on complete data, the random strategy stands in.
 */
export function visibleCells(
  strategy: MaskStrategy,
  observed: Float32Array,
  patterns: Float32Array,
  size: number,
  random: Random,
  share = 0,
): Float32Array {
  const visible = new Float32Array(observed.length);
  for (let from = 0; from < observed.length; from += size) {
    const own = observed.subarray(from, from + size);
    const borrows = strategy === "historical" || (strategy === "mix" && random.uniform() < 0.5);
    const borrowed = borrows ? keepByPattern(own, patterns.subarray(from, from + size)) : own;
    visible.set(borrowed.some((flag, cell) => flag < own[cell]) ? borrowed : keepAtRandom(own, random, share), from);
  }
  return visible;
}
