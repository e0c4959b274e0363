/** What an analysis works out from one table, given as its columns: the outcome, then the predictors. */
import { LacunaError } from "../../errors.ts";
import { deviation, mean } from "../../numeric/summary.ts";
import type { Feature } from "../../table/dataset.ts";
import { type Coefficient, regress, type Term } from "./regression.ts";

export interface Estimator {
  model: "means" | "linear" | "logistic";
  title: string;
  /** A group too small to have a variance is left out. */
  estimate(columns: Float64Array[]): Coefficient[];
}

/** A column of the analysis, and its distinct values in order; none if it has many. */
export interface Variable extends Feature {
  levels: number[] | null;
}

const MOST_GROUPS = 24;

/** Categories are in alphabetical order, as R has them. */
export function variableOf(feature: Feature, tables: Iterable<Float64Array>): Variable {
  const { categories } = feature;
  const seen = new Set<number>();
  for (const values of tables) {
    for (const value of values) seen.add(value);
    if (!categories && seen.size > MOST_GROUPS) return { ...feature, levels: null };
  }
  const order = (a: number, b: number): number =>
    categories ? categories[a].localeCompare(categories[b], "en") : a - b;
  return { ...feature, levels: [...seen].sort(order) };
}

function labelOf({ categories }: Variable, level: number): string {
  return categories?.[level] ?? String(level);
}

function indicator(column: Float64Array, level: number): Float64Array {
  return column.map((value) => Number(value === level));
}

/** The second of an outcome's two values, or undefined for one that is a quantity. */
function eventOf({ name, kind, levels }: Variable): number | undefined {
  if (levels?.length === 2) return levels[1];
  if (kind !== "category") return undefined;
  throw new LacunaError(
    `"${name}" does not hold exactly two categories; analyse a column that does, or one of numbers.`,
  );
}

export function meansEstimator(outcome: Variable, group?: Variable): Estimator {
  if (group && !group.levels) throw new LacunaError(`"${group.name}" has too many values to group by.`);
  const event = outcome.kind === "category" ? eventOf(outcome) : undefined;
  const what = event === undefined ? `Mean of ${outcome.name}` : `Share of ${outcome.name}: ${labelOf(outcome, event)}`;
  const meanOf = (term: string, values: Float64Array): Coefficient[] => {
    const degreesOfFreedom = values.length - 1;
    const variance = deviation(values) ** 2 / degreesOfFreedom;
    return degreesOfFreedom > 0 ? [{ term, estimate: mean(values), variance, degreesOfFreedom }] : [];
  };
  return {
    model: "means",
    title: group ? `${what}, by ${group.name}` : what,
    estimate([given, groups]): Coefficient[] {
      const y = event === undefined ? given : indicator(given, event);
      if (!group?.levels) return meanOf(what, y);
      return group.levels.flatMap((level) =>
        meanOf(
          `${group.name}: ${labelOf(group, level)}`,
          y.filter((_, row) => groups[row] === level),
        ),
      );
    },
  };
}

function termsOf(variable: Variable, column: Float64Array): Term[] {
  const { name, kind, levels } = variable;
  if (kind !== "category" || !levels || levels.length < 2) return [{ name, column }];
  return levels.slice(1).map((level) => ({
    name: `${name}: ${labelOf(variable, level)} against ${labelOf(variable, levels[0])}`,
    column: indicator(column, level),
  }));
}

/** Logistic for an outcome of two values, and otherwise linear. */
export function regressionEstimator(outcome: Variable, predictors: Variable[]): Estimator {
  const event = eventOf(outcome);
  const logistic = event !== undefined;
  return {
    model: logistic ? "logistic" : "linear",
    title: logistic
      ? `Logistic regression: log odds that ${outcome.name} is ${labelOf(outcome, event)}`
      : `Linear regression of ${outcome.name}`,
    estimate: ([y, ...columns]) =>
      regress(
        predictors.flatMap((variable, at) => termsOf(variable, columns[at])),
        logistic ? indicator(y, event) : y,
        logistic,
      ),
  };
}
