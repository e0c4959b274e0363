/** Importance weights over candidate fillings, in plain numbers. */
import type { Random } from "../../../numeric/random.ts";

/** The softmax of log weights. */
export function normalisedWeights(logWeights: ArrayLike<number>): Float64Array {
  const logs = Float64Array.from(logWeights);
  const peak = logs.reduce((most, value) => Math.max(most, value), -Infinity);
  const weights = logs.map((value) => Math.exp(value - peak));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** How many equally weighted candidates these are worth. */
export function effectiveSize(weights: Float64Array): number {
  return 1 / weights.reduce((sum, weight) => sum + weight * weight, 0);
}

export function weightedMean(weights: Float64Array, valueAt: (candidate: number) => number): number {
  return weights.reduce((sum, weight, candidate) => sum + weight * valueAt(candidate), 0);
}

/** One index, drawn by weights that sum to 1. */
export function resample(weights: ArrayLike<number>, random: Random): number {
  let [index, left] = [0, random.uniform() - weights[0]];
  while (left >= 0 && index < weights.length - 1) left -= weights[++index];
  return index;
}

/** 1, 2, 4, ... and `count`: the pools of candidates that a trace resamples from in turn. */
export function doublings(count: number): number[] {
  return count <= 1 ? [1] : [...doublings(2 ** Math.ceil(Math.log2(count) - 1)), count];
}
