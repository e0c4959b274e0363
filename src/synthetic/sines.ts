import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { seriesSet } from "./series-set.ts";

/** The Sines set of Diffusion-TS (Yuan and Qiao 2024): windows of 24 rows, with a short arc in each of five columns. */
export function sines(count = 200, seed = 1): Dataset {
  const names = range(5).map((column) => `arc${column + 1}`);
  return seriesSet(names, count, seed, (random) => {
    const arcs = names.map(() => [0.1 * random.uniform(), 0.1 * random.uniform()]);
    const times = range(24);
    return { times, rows: times.map((time) => arcs.map(([rate, phase]) => (Math.sin(rate * time + phase) + 1) / 2)) };
  });
}
