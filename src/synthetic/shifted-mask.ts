/** The synthetic set of Shannon, Liu and Reluga (Appendix C.6): nonlinear columns whose gaps depend on the others. */
import { createRandom } from "../numeric/random.ts";
import { deviation, mean, range } from "../numeric/summary.ts";
import { columnOf, type Dataset, datasetOf, withoutCells } from "../table/dataset.ts";

export function nonlinearColumns(rows = 2000, seed = 1): Dataset {
  const random = createRandom(seed);
  const values = range(rows).flatMap(() => {
    const [x1, x2] = [random.normal(), random.normal()];
    const x3 = x1 * x2 + random.normal();
    return [x1, x2, x3, 0.5 * x1 ** 2 + x2 + random.normal(), x1 * x3 + x2 ** 2 + random.normal()];
  });
  return datasetOf("table", ["X1", "X2", "X3", "X4", "X5"], values);
}

export interface ShiftedMask {
  /** The columns that get gaps, and the complete ones whose z-scores, summed, raise the odds of being observed. */
  targets: number[];
  drivers: number[];
  strength: number;
}

const HIDDEN_SHARE = 0.3;

export function hideByOthers(data: Dataset, { targets, drivers, strength }: ShiftedMask, seed = 1): Dataset {
  const scores = drivers.map((feature) => {
    const column = columnOf(data, feature);
    const [centre, spread] = [mean(column), deviation(column) || 1];
    return column.map((value) => (value - centre) / spread);
  });
  const logits = range(data.rows).map((row) => strength * scores.reduce((sum, column) => sum + column[row], 0));
  const chancesAt = (intercept: number): number[] => logits.map((logit) => 1 / (1 + Math.exp(logit + intercept)));
  let intercept = 0;
  for (let step = 32; step > 1e-6; step /= 2) intercept += mean(chancesAt(intercept)) > HIDDEN_SHARE ? step : -step;
  const [chances, random, width] = [chancesAt(intercept), createRandom(seed).fork("mask"), data.features.length];
  const hidden = Uint8Array.from(data.values, (_, cell) =>
    Number(targets.includes(cell % width) && random.uniform() < chances[Math.floor(cell / width)]),
  );
  return withoutCells(data, hidden);
}

/** X4 and X5 go missing where X1, X2 and X3 are low. */
export function shiftedGaps(rows = 2000, seed = 1, strength = 1): Dataset {
  return hideByOthers(nonlinearColumns(rows, seed), { targets: [3, 4], drivers: [0, 1, 2], strength }, seed);
}
