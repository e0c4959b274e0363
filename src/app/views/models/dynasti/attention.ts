import type { DynastiProbe } from "../../../../models/series/dynasti/probe.ts";
import { nearestTo } from "../common/grids.ts";

/** [context, tokens]: the mean over blocks and heads. */
export function meanAttention({ steps, context, tokens, heads }: DynastiProbe, step: number): Float64Array {
  const { attention } = nearestTo(steps, step);
  const means = new Float64Array(context.length * tokens);
  attention.forEach((weight, at) => {
    const token = Math.floor(at / context.length / heads) % tokens;
    means[(at % context.length) * tokens + token] += (weight * means.length) / attention.length;
  });
  return means;
}

/** FDynaSTI's coefficients, in the order of its code. */
export function coefficientNames(tokens: number): string[] {
  const waves = (name: string): string[] => Array.from({ length: tokens / 2 - 1 }, (_, at) => `${name} ${at + 1}`);
  return [...waves("cos"), ...waves("sin"), "level", "slope"];
}
