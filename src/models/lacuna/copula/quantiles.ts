/** A gap's shape: its quantiles, in the anchor's deviations from the anchor's mean. */

const UPPER_SCORES = [0.0627, 0.1891, 0.3186, 0.4538, 0.5978, 0.7554, 0.9346, 1.1503, 1.4395, 1.96];

/** The standard normal's quantiles at the levels 2.5%, 7.5%, ... 97.5%. */
export const SCORES = [...UPPER_SCORES.map((score) => -score).reverse(), ...UPPER_SCORES];
export const LEVELS = SCORES.map((_, at) => (at + 0.5) / SCORES.length);

/** A tail goes on at the slope of this many outer pieces, which is steadier than the last one's. */
const TAIL_PIECES = 2;

/** Q(Φ(z)). It is straight in z between the quantiles and beyond them, so the normal's own quantiles give back z. */
export function decode(quantiles: ArrayLike<number>, z: number): number {
  const last = SCORES.length - 1;
  const above = SCORES.findIndex((score) => score > z);
  const [from, to] = above === 0 ? [0, TAIL_PIECES] : above < 0 ? [last - TAIL_PIECES, last] : [above - 1, above];
  return quantiles[from] + ((quantiles[to] - quantiles[from]) * (z - SCORES[from])) / (SCORES[to] - SCORES[from]);
}
