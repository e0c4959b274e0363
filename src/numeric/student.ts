import { clamp } from "./summary.ts";

const STEPS = 4000;

/**
 * The t beyond which, on either side, Student's distribution has 1 - `confidence` of its mass.
 * With t = sqrt(df) tan(a), the density of a is proportional to cos(a)^(df - 1).
 */
export function studentQuantile(degreesOfFreedom: number, confidence = 0.95): number {
  const df = clamp(degreesOfFreedom, 1, 1e7);
  const step = Math.min(Math.PI / 2, 10 / Math.sqrt(df)) / STEPS;
  const masses = new Float64Array(STEPS).map((_, at) => Math.cos((at + 0.5) * step) ** (df - 1));
  let left = confidence * masses.reduce((a, b) => a + b);
  let at = 0;
  while (left > masses[at]) left -= masses[at++];
  return Math.sqrt(df) * Math.tan((at + left / masses[at]) * step);
}
