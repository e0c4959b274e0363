import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { seriesSet } from "./series-set.ts";

const SETS = { D1: { memory: 0.9, bend: 0.2, columns: 20 }, D2: { memory: 0.5, bend: 0.5, columns: 40 } };

/** The synthetic sets of D3VAE (Li et al. 2022): 800 rows, whose columns are noisy mixtures of two nonlinear factors. */
export function twoFactors(set: keyof typeof SETS = "D1", seed = 1): Dataset {
  const { memory, bend, columns } = SETS[set];
  const names = range(columns).map((column) => `x${column + 1}`);
  return seriesSet(names, 1, seed, (random) => {
    const times = range(800);
    const noise = (): number => Math.SQRT1_2 * random.normal();
    const factors = range(2).map(() => {
      const path = range(3).map(() => random.uniform());
      for (let time = 3; time < times.length; time++) {
        path.push(memory * path[time - 1] + Math.tanh(bend * path[time - 2]) + Math.sin(path[time - 3]) + noise());
      }
      return path;
    });
    const loadings = names.map(() => factors.map(() => 2 * random.uniform() - 1));
    const rows = times.map((time) => loadings.map(([a, b]) => a * factors[0][time] + b * factors[1][time] + noise()));
    return { times, rows };
  });
}
