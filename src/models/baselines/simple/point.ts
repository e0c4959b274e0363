/** The baselines that give one value per cell. Their state is each column's typical value. */
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { pointValue } from "../../../table/draws.ts";
import { interpolated } from "../../../table/interpolate.ts";
import type { FitEvent, Implementation } from "../../contract.ts";
import { fillAtOnce } from "../single-job.ts";

/** The mean, which is 0 in z-scores, or the most frequent category. */
export function typicalValues(data: Dataset): number[] {
  return data.features.map((feature, index) => {
    if (feature.kind !== "category") return 0;
    const seen = columnOf(data, index).filter((value) => !Number.isNaN(value));
    return pointValue(seen, feature);
  });
}

async function* fitTypical(data: Dataset): AsyncGenerator<FitEvent<number[]>, number[]> {
  yield { type: "progress", stage: "Summarising the columns", done: 1 };
  return typicalValues(data);
}

export const columnMean: Implementation<Record<string, never>, number[]> = {
  fit: fitTypical,
  open: (typical) => ({
    window: 1,
    fill: (request) => fillAtOnce(request, () => (cell) => typical[cell % typical.length]),
  }),
};

export const straightLine: Implementation<Record<string, never>, number[]> = {
  fit: fitTypical,
  open: (typical) => ({
    window: 1,
    fill: (request) =>
      fillAtOnce(request, () => {
        const bridged = interpolated(request.data, (feature) => typical[feature]);
        return (cell) => bridged[cell];
      }),
  }),
};
