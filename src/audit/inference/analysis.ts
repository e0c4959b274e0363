/** An analysis of every draw, pooled, beside the same analysis of the complete rows. */
import { LacunaError } from "../../errors.ts";
import { studentQuantile } from "../../numeric/student.ts";
import { range } from "../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../table/dataset.ts";
import type { Draws } from "../../table/draws.ts";
import { isKeptEmpty } from "../../table/kept-empty.ts";
import { type Estimator, meansEstimator, regressionEstimator, variableOf } from "./estimators.ts";
import type { Coefficient } from "./regression.ts";
import { type Pooled, poolEstimates } from "./rubin.ts";

/** Columns are given by their place. Means have at most one predictor, which makes the groups. */
export interface Analysis {
  kind: "means" | "regression";
  outcome: number;
  predictors: number[];
  /** Added to the imputed values of one column, in its units. */
  shift?: { feature: number; by: number };
}

type Figure = Pick<Pooled, "estimate" | "standardError" | "interval">;

export interface PooledTerm extends Pooled {
  /** From the rows with no gap in these columns; null if those cannot give it. */
  completeCase: Figure | null;
  /** Null without a shift. */
  shifted: Figure | null;
}

export interface PooledAnalysis extends Pick<Estimator, "model" | "title"> {
  /** The rows analysed, which leaves out those where a cell does not apply; and those of them that had no gap. */
  rows: number;
  completeRows: number;
  shift: { column: string; by: number } | null;
  terms: PooledTerm[];
  /** Why the intervals may be too narrow. */
  cautions: string[];
}

function wholeRows(columns: Float64Array[]): Float64Array[] {
  const whole = Uint8Array.from(columns[0], (_, row) => Number(columns.every((column) => !Number.isNaN(column[row]))));
  return whole.includes(0) ? columns.map((column) => column.filter((_, row) => whole[row] === 1)) : columns;
}

/** The way to get these columns with one draw written in, without the rows that still have a gap. */
function tablesOf(
  data: Dataset,
  draws: Draws,
  used: number[],
): (draw: number, shift?: Analysis["shift"]) => Float64Array[] {
  const width = data.features.length;
  const observed = used.map((feature) => columnOf(data, feature));
  const positions = used.map((feature) =>
    range(draws.cells.length).filter(
      (at) => draws.cells[at] % width === feature && !isKeptEmpty(draws, draws.cells[at]),
    ),
  );
  return (draw, shift) =>
    wholeRows(
      used.map((feature, index) => {
        const [column, by] = [observed[index].slice(), shift?.feature === feature ? shift.by : 0];
        for (const at of positions[index])
          column[Math.floor(draws.cells[at] / width)] = draws.values[at * draws.count + draw] + by;
        return column;
      }),
    );
}

/** The terms that every draw could estimate. */
function pooledOver(fits: Coefficient[][]): Pooled[] {
  return fits[0].flatMap(({ term, degreesOfFreedom }) => {
    const own = fits.flatMap((fit) => fit.filter((each) => each.term === term));
    const [estimates, variances] = [own.map(({ estimate }) => estimate), own.map(({ variance }) => variance)];
    return own.length === fits.length ? [poolEstimates(term, estimates, variances, degreesOfFreedom)] : [];
  });
}

function completeCases(estimator: Estimator, columns: Float64Array[]): Map<string, Figure> {
  try {
    return new Map(
      estimator.estimate(columns).map(({ term, estimate, variance, degreesOfFreedom }) => {
        const standardError = Math.sqrt(variance);
        const margin = studentQuantile(degreesOfFreedom) * standardError;
        return [term, { estimate, standardError, interval: [estimate - margin, estimate + margin] }];
      }),
    );
  } catch (error) {
    // Too few complete rows are a reason to impute, and none to refuse.
    if (error instanceof LacunaError) return new Map();
    throw error;
  }
}

export function poolAnalysis(data: Dataset, draws: Draws, analysis: Analysis): PooledAnalysis {
  const { kind, shift } = analysis;
  const used = [analysis.outcome, ...analysis.predictors];
  const tableAt = tablesOf(data, draws, used);
  const tables = range(draws.count).map((draw) => tableAt(draw));
  const [outcome, ...predictors] = used.map((feature, at) =>
    variableOf(
      data.features[feature],
      tables.map((columns) => columns[at]),
    ),
  );
  const estimator =
    kind === "means" ? meansEstimator(outcome, predictors[0]) : regressionEstimator(outcome, predictors);
  const pooled = pooledOver(tables.map(estimator.estimate));
  if (pooled.length === 0) throw new LacunaError(`Too few rows have a value of "${outcome.name}" to analyse.`);
  if (shift && !shiftable(data, analysis, estimator.model).includes(shift.feature)) {
    const { name } = data.features[shift.feature];
    throw new LacunaError(`"${name}" cannot be shifted; choose a column that the analysis takes as a quantity.`);
  }
  const shifted = shift ? pooledOver(tables.map((_, draw) => estimator.estimate(tableAt(draw, shift)))) : [];
  const complete = wholeRows(used.map((feature) => columnOf(data, feature)));
  const cases = completeCases(estimator, complete);
  return {
    model: estimator.model,
    title: estimator.title,
    rows: tables[0][0].length,
    completeRows: complete[0].length,
    shift: shift ? { column: data.features[shift.feature].name, by: shift.by } : null,
    terms: pooled.map((own, at) => ({
      ...own,
      completeCase: cases.get(own.term) ?? null,
      shifted: shift
        ? { estimate: shifted[at].estimate, standardError: shifted[at].standardError, interval: shifted[at].interval }
        : null,
    })),
    cautions:
      data.kind === "series" ? ["Rows are taken as independent, so on a series the intervals are too narrow."] : [],
  };
}

/** The columns that the analysis takes as quantities: no category, no groups, and no outcome of a logistic regression. */
export function shiftable(
  { features }: Dataset,
  { kind, outcome, predictors }: Analysis,
  model: Estimator["model"],
): number[] {
  const used = [...(model === "logistic" ? [] : [outcome]), ...(kind === "means" ? [] : predictors)];
  return used.filter((feature) => features[feature].kind !== "category");
}
