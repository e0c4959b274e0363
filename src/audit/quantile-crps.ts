/** The relative, quantile form of the CRPS that CSDI reports (Tashiro et al. 2021). It changes when data are shifted. */
import { quantileOfSorted, sorted } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { type Draws, drawsAt } from "../table/draws.ts";
import { orNull } from "./scores.ts";

/** The mean over the levels 0.05, 0.10, .., 0.95. */
export function quantileLoss(draws: ArrayLike<number>, truth: number): number {
  const ascending = sorted(draws);
  let sum = 0;
  for (let step = 1; step < 20; step++) {
    const miss = truth - quantileOfSorted(ascending, step / 20);
    sum += 2 * miss * (step / 20 - Number(miss < 0));
  }
  return sum / 19;
}

function scoredPositions(truth: Dataset, draws: Draws): number[] {
  return [...draws.cells.keys()].filter((position) => {
    const cell = draws.cells[position];
    return !Number.isNaN(truth.values[cell]) && truth.features[cell % truth.features.length].kind !== "category";
  });
}

function relativeLoss(cases: { samples: Float64Array; value: number }[]): number | null {
  const loss = cases.reduce((sum, { samples, value }) => sum + quantileLoss(samples, value), 0);
  return orNull(loss / cases.reduce((sum, { value }) => sum + Math.abs(value), 0));
}

/** One ratio over all scored cells, in the data's own units. Null when the truths are all 0. */
export function normalisedCrps(truth: Dataset, draws: Draws): number | null {
  return relativeLoss(
    scoredPositions(truth, draws).map((at) => ({ samples: drawsAt(draws, at), value: truth.values[draws.cells[at]] })),
  );
}

/** The same of each row's sum, over the rows whose numbers are all scored. It is blind to errors that cancel. */
export function crpsSum(truth: Dataset, draws: Draws): number | null {
  const rows = new Map<number, { samples: Float64Array; value: number; cells: number }>();
  for (const position of scoredPositions(truth, draws)) {
    const row = Math.floor(draws.cells[position] / truth.features.length);
    const sums = rows.get(row) ?? { samples: new Float64Array(draws.count), value: 0, cells: 0 };
    drawsAt(draws, position).forEach((value, draw) => {
      sums.samples[draw] += value;
    });
    rows.set(row, { ...sums, value: sums.value + truth.values[draws.cells[position]], cells: sums.cells + 1 });
  }
  const numbers = truth.features.filter(({ kind }) => kind !== "category").length;
  return relativeLoss([...rows.values()].filter(({ cells }) => cells === numbers));
}
