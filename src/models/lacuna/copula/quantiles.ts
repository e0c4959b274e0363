/** A number's shape: 20 of its quantiles. */
import type { Gaps, Shapes } from "./types.ts";

const UPPER_SCORES = [0.0627, 0.1891, 0.3186, 0.4538, 0.5978, 0.7554, 0.9346, 1.1503, 1.4395, 1.96];

/** The standard normal's quantiles at the levels 2.5%, 7.5%, ... 97.5%. */
export const SCORES = [...UPPER_SCORES.map((score) => -score).reverse(), ...UPPER_SCORES];
export const LEVELS = SCORES.map((_, at) => (at + 0.5) / SCORES.length);

/** A tail goes on at the slope of this many outer pieces, which is steadier than the last one's. */
const TAIL_PIECES = 2;
const LAST = SCORES.length - 1;

/**
 * Q(Φ(z)). It is straight in z between the quantiles and beyond them, so the normal's own quantiles give back z. Beside a
 * pile of equal values it jumps, so that nothing falls between "off" and "on".
 */
export function decode(quantiles: ArrayLike<number>, z: number): number {
  let above = z < 0 ? 0 : SCORES.length >> 1;
  while (above <= LAST && SCORES[above] <= z) above++;
  const inner = above > 0 && above <= LAST;
  const from = inner ? above - 1 : above === 0 ? 0 : LAST - TAIL_PIECES;
  const to = inner ? above : from + TAIL_PIECES;
  const share = (z - SCORES[from]) / (SCORES[to] - SCORES[from]);
  if (!inner && quantiles[from + 1] === quantiles[above === 0 ? from : to]) return quantiles[from + 1];
  const piled =
    (from > 0 && quantiles[from - 1] === quantiles[from]) || (to < LAST && quantiles[to + 1] === quantiles[to]);
  if (inner && piled) return quantiles[share < 0.5 ? from : to];
  return quantiles[from] + (quantiles[to] - quantiles[from]) * share;
}

/** The least z, within ±`reach`, that decodes to `value` or more. */
export function encode(quantiles: ArrayLike<number>, value: number, reach = 6): number {
  let [low, high] = [-reach, reach];
  for (let turn = 0; turn < 24; turn++) {
    const middle = (low + high) / 2;
    if (decode(quantiles, middle) >= value) high = middle;
    else low = middle;
  }
  return high;
}

export function blankShapes(count: number, categories: number): Shapes {
  const stride = Math.max(SCORES.length, categories);
  return { values: new Float64Array(count * stride), stride };
}

export function shapeAt({ values, stride }: Shapes, at: number): Float64Array {
  return values.subarray(at * stride, (at + 1) * stride);
}

/** The anchor's own answer for some of the gaps: a bell, or its chances. `sizes` is each column's number of categories. */
export function anchorShapes(gaps: Gaps, rows: ArrayLike<number>, sizes: number[]): Shapes {
  const shapes = blankShapes(rows.length, gaps.categories);
  for (let at = 0; at < rows.length; at++) {
    const [row, into] = [rows[at], at * shapes.stride];
    const categories = sizes[gaps.feature[row]];
    for (let own = 0; own < (categories || SCORES.length); own++)
      shapes.values[into + own] = categories
        ? gaps.chances[2 * row * gaps.categories + own]
        : gaps.mean[row] + gaps.spread[row] * SCORES[own];
  }
  return shapes;
}
