import type { DynastiProbe } from "../../../../models/dynasti/probe.ts";

/** The recorded entry nearest to a step. */
export function nearestTo<Entry extends { step: number }>(entries: Entry[], step: number): Entry {
  return entries.reduce((best, entry) => (Math.abs(entry.step - step) < Math.abs(best.step - step) ? entry : best));
}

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
