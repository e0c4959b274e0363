/** From a gap's samples to its fill and its flag. */
import { deviation, mean, sorted } from "../../../numeric/summary.ts";
import type { FlagRule } from "./types.ts";

export interface Summary {
  fill: number;
  scatter: number;
}

/** The mode (the lowest, of a tie) and the entropy of discrete samples; the mean and the deviation of others. */
export function summarise(samples: number[], discrete: boolean): Summary {
  if (!discrete) return { fill: mean(samples), scatter: deviation(samples) };
  const counts = new Map<number, number>();
  for (const value of sorted(samples)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const ranked = [...counts].sort(([, a], [, b]) => b - a);
  const shares = ranked.map(([, count]) => count / samples.length);
  return { fill: ranked[0][0], scatter: shares.reduce((sum, share) => sum - share * Math.log(share), 0) };
}

/** The two centres of the exact 2-means, or null with under two distinct values. */
export function twoMeans(values: number[]): [low: number, high: number] | null {
  const ascending = sorted(values);
  const total = ascending.reduce((sum, value) => sum + value, 0);
  let centres: [number, number] | null = null;
  for (let count = 1, below = 0, best = 0; count < ascending.length; count++) {
    below += ascending[count - 1];
    if (ascending[count] === ascending[count - 1]) continue;
    const [low, high] = [below / count, (total - below) / (ascending.length - count)];
    const between = count * (ascending.length - count) * (high - low) ** 2;
    if (between > best) [best, centres] = [between, [low, high]];
  }
  return centres;
}

export function thresholdOf(scatters: number[]): number | null {
  const centres = twoMeans(scatters);
  return centres && mean(centres);
}

export interface Evidence {
  scatter: number;
  /** The share of the sampled flags that were raised. */
  votes: number;
}

export function reasonsOf(
  { scatter, votes }: Evidence,
  threshold: number | null,
): { scattered: boolean; voted: boolean } {
  return { scattered: threshold !== null && scatter > threshold, voted: votes > 0.5 };
}

export function isFlagged(gap: Evidence, threshold: number | null, rule: FlagRule): boolean {
  const { scattered, voted } = reasonsOf(gap, threshold);
  return { or: scattered || voted, uncertainty: scattered, vote: voted, and: scattered && voted }[rule];
}
