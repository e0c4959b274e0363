/** SFdiff's use of the variance-preserving SDE. */

import { FIRST_TIME, integralTo, rateAt, sdeTimes, timeOf } from "../../../diffusion/sde.ts";
import { range } from "../../../numeric/summary.ts";

/** a(t) and sigma(t). */
export function scalesAt(time: number): { signal: number; spread: number } {
  return { signal: Math.exp(-integralTo(time) / 2), spread: Math.sqrt(-Math.expm1(-integralTo(time))) };
}

/** For a uniform `share`, a time whose density is the likelihood weight beta / sigma^2, which the loss then omits. */
export function weightedTime(share: number): number {
  const [low, high] = [FIRST_TIME, 1].map((time) => Math.log(Math.expm1(integralTo(time))));
  return timeOf(1 / (1 + Math.exp(low + share * (high - low))));
}

/** An even grid of times, as a schedule. */
export function gridBetas(steps: number): number[] {
  const integrals = sdeTimes(steps).map((time, step) => (step === 0 ? 0 : integralTo(time)));
  return range(steps).map((step) => -Math.expm1(integrals[step] - integrals[step + 1]));
}

/** An Euler-Maruyama step back in time is `state` x + `score` s + `spread` z. */
export function eulerWeights(time: number, span: number): Record<"state" | "score" | "spread", number> {
  const variance = rateAt(time) * span;
  return { state: 1 + variance / 2, score: variance, spread: Math.sqrt(variance) };
}
