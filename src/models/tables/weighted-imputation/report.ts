/** The shift between the rows that have a column and those that lack it, before and after weighting. */
import { clamp, quantileOfSorted, range, sorted } from "../../../numeric/summary.ts";
import type { Feature } from "../../../table/dataset.ts";
import type { Design } from "./design.ts";
import type { ShiftReport } from "./types.ts";
import { effectiveSize, imbalance, type Sides, tempered } from "./weights.ts";

const BINS = 16;
const SHOWN_TERMS = 8;

function sharesAlong(name: string, column: Float64Array, sides: Sides, weights: Float64Array): ShiftReport["shift"] {
  const ascending = sorted(column);
  const [low, high] = [0.01, 0.99].map((level) => quantileOfSorted(ascending, level));
  const width = (high - low) / BINS || 1;
  const shares = (rows: Int32Array, own?: Float64Array): number[] => {
    const bins = range(BINS).fill(0);
    for (const row of rows) {
      bins[clamp(Math.floor((column[row] - low) / width), 0, BINS - 1)] += (own?.[row] ?? 1) / rows.length;
    }
    return bins;
  };
  return {
    name,
    at: range(BINS).map((bin) => low + (bin + 0.5) * width),
    observed: shares(sides.observed),
    weighted: shares(sides.observed, weights),
    missing: shares(sides.missing),
  };
}

export function describeShift(
  design: Design,
  predictors: Feature[],
  sides: Sides,
  weights: Float64Array,
  gamma: number,
): Omit<ShiftReport, "name" | "search"> {
  const used = tempered(weights, sides.observed, gamma);
  const [before, full, after] = [undefined, weights, used].map(imbalance(design, sides));
  const terms = design.terms.slice(1);
  const order = range(terms.length).sort((a, b) => before[b] - before[a]);
  const number = order.map((k) => terms[k]).find(({ category }) => category === undefined)?.predictor;
  return {
    gamma,
    observedRows: sides.observed.length,
    effectiveRows: effectiveSize(used, sides.observed),
    balance: order.slice(0, SHOWN_TERMS).map((k) => {
      const { name, categories } = predictors[terms[k].predictor];
      const value = categories?.[terms[k].category ?? 0];
      return {
        name: value === undefined ? name : `${name} = ${value}`,
        before: before[k],
        full: full[k],
        after: after[k],
      };
    }),
    shift: number === undefined ? null : sharesAlong(predictors[number].name, design.x.columns[number], sides, used),
  };
}
