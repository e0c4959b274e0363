import type { Benchmark } from "./row.ts";

/** One module per model, loaded when its turn comes. */
export const benchmarks: Record<string, () => Promise<{ benchmark: Benchmark }>> = {
  stats: () => import("./stats.ts"),
  csdi: () => import("./csdi.ts"),
};
