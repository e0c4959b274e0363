/** The variance-preserving process in continuous time (Song et al. 2021), with beta rising from 0.1 to 20. */
import { clamp, range } from "../../numeric/summary.ts";

const [FIRST_TIME, FIRST_BETA, RISE] = [1e-3, 0.1, 19.9];

export function betaAt(time: number): number {
  return FIRST_BETA + RISE * time;
}

function integralTo(time: number): number {
  return FIRST_BETA * time + (RISE / 2) * time ** 2;
}

/** a(t) and sigma(t). */
export function scalesAt(time: number): { signal: number; spread: number } {
  return { signal: Math.exp(-integralTo(time) / 2), spread: Math.sqrt(-Math.expm1(-integralTo(time))) };
}

/** The time at which this share of the signal's variance is left. */
export function timeOf(alphaBar: number): number {
  return clamp((Math.sqrt(FIRST_BETA ** 2 - 2 * RISE * Math.log(alphaBar)) - FIRST_BETA) / RISE, FIRST_TIME, 1);
}

/** For a uniform `share`, a time whose density is the likelihood weight beta / sigma^2, which the loss then omits. */
export function weightedTime(share: number): number {
  const [low, high] = [FIRST_TIME, 1].map((time) => Math.log(Math.expm1(integralTo(time))));
  return timeOf(1 / (1 + Math.exp(low + share * (high - low))));
}

/** An even grid of times, as a schedule. */
export function gridBetas(steps: number): number[] {
  const integralAt = (step: number): number =>
    step === 0 ? 0 : integralTo(FIRST_TIME + ((1 - FIRST_TIME) * step) / steps);
  return range(steps).map((step) => -Math.expm1(integralAt(step) - integralAt(step + 1)));
}

/** An Euler-Maruyama step back in time is `state` x + `score` s + `spread` z. */
export function eulerWeights(time: number, span: number): Record<"state" | "score" | "spread", number> {
  const variance = betaAt(time) * span;
  return { state: 1 + variance / 2, score: variance, spread: Math.sqrt(variance) };
}
