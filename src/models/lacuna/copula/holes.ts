/** Averaged quantiles blur two clusters into one, though no row lies between them. */
import { SCORES } from "./quantiles.ts";
import type { Gaps } from "./types.ts";

/** A hole spans this share of the like rows' values, and has at least so many of their quantiles on each side. */
const HOLE = { share: 0.5, side: 3 };

/** Where like rows show a hole and a shape has quantiles beyond both its edges, those within move to the nearer one. In place. */
export function clearHole(shape: Float64Array, gaps: Gaps, row: number): void {
  if (!gaps.sampled) return;
  const last = SCORES.length - 1;
  const sample = (level: number): number =>
    gaps.mean[row] + gaps.spread[row] * (SCORES[level] + 2 * gaps.inputs[row * gaps.size + gaps.guesses + level]);
  const wide = HOLE.share * (sample(last) - sample(0)) + 1e-4;
  for (let level = HOLE.side; level <= SCORES.length - HOLE.side; level++) {
    const [low, high] = [sample(level - 1), sample(level)];
    if (high - low < wide || shape[1] > low || shape[last - 1] < high) continue;
    for (let place = 0; place <= last; place++)
      if (shape[place] > low && shape[place] < high) shape[place] = shape[place] < (low + high) / 2 ? low : high;
  }
}
