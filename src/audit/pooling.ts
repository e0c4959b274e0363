/** Rubin's rules: analyse each completed table, then combine the answers so that the gaps' uncertainty counts. */
import { LacunaError } from "../errors.ts";
import { dot, solveLower } from "../numeric/cholesky.ts";
import { leastSquares } from "../numeric/least-squares.ts";
import { deviation, mean, range } from "../numeric/summary.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";
import { completed, type Draws } from "../table/draws.ts";

export interface Pooled {
  term: string;
  estimate: number;
  standardError: number;
  /** 95%, from Student's t. */
  interval: [low: number, high: number];
  degreesOfFreedom: number;
  /** Mean variance within a completed table, and variance between them. */
  within: number;
  between: number;
  /** The fraction of missing information. */
  missingInformation: number;
  /** The estimate from each completed table. */
  estimates: number[];
}

/** The 97.5% point. With t = sqrt(df) tan(a), the density of a is proportional to cos(a)^(df - 1). */
export function studentQuantile(degreesOfFreedom: number): number {
  const df = Math.min(Math.max(degreesOfFreedom, 1), 1e4);
  const step = Math.PI / 2 / 20_000;
  const masses = range(20_000).map((at) => Math.cos((at + 0.5) * step) ** (df - 1));
  let left = 0.95 * masses.reduce((a, b) => a + b);
  let at = 0;
  while (left > masses[at]) left -= masses[at++];
  return Math.sqrt(df) * Math.tan((at + left / masses[at]) * step);
}

/** Degrees of freedom follow Barnard and Rubin (1999), from those of a complete table. */
export function poolEstimates(term: string, estimates: number[], variances: number[], completeDf: number): Pooled {
  const count = estimates.length;
  if (count < 2) throw new LacunaError("Pooling needs at least 2 draws; choose a model that draws, or ask for more.");
  const [estimate, within] = [mean(estimates), mean(variances)];
  const between = (deviation(estimates) ** 2 * count) / (count - 1);
  const total = within + (1 + 1 / count) * between;
  const share = total > 0 ? 1 - within / total : 0;
  const observedDf = ((completeDf + 1) / (completeDf + 3)) * completeDf * (1 - share);
  const degreesOfFreedom = 1 / (share ** 2 / (count - 1) + 1 / observedDf);
  const standardError = Math.sqrt(total);
  const margin = studentQuantile(degreesOfFreedom) * standardError;
  const missingInformation = share + (2 * (1 - share)) / (degreesOfFreedom + 3);
  const interval: Pooled["interval"] = [estimate - margin, estimate + margin];
  return { term, estimate, standardError, interval, degreesOfFreedom, within, between, missingInformation, estimates };
}

function termsOf(data: Dataset, feature: number): { name: string; column: Float64Array }[] {
  const { name, kind, categories = [] } = data.features[feature];
  const column = columnOf(data, feature);
  if (kind !== "category") return [{ name, column }];
  return categories.slice(1).map((label, index) => ({
    name: `${name}: ${label}`,
    column: column.map((category) => Number(category === index + 1)),
  }));
}

/** The intercept and then each slope of a linear regression. A category is contrasted with its first label. */
export function poolRegression(data: Dataset, draws: Draws, outcome: number, predictors: number[]): Pooled[] {
  const { name, kind } = data.features[outcome];
  if (kind === "category") throw new LacunaError(`"${name}" holds categories; choose a column of numbers to analyse.`);
  const names = ["Intercept", ...predictors.flatMap((feature) => termsOf(data, feature).map((term) => term.name))];
  const df = data.rows - names.length;
  if (df < 1) throw new LacunaError(`${data.rows} rows are too few for ${names.length} terms; use fewer predictors.`);
  const fits = range(draws.count).map((draw) => {
    const table = { ...data, values: completed(data, draws, draw) };
    const unfilled = [outcome, ...predictors].find((feature) => columnOf(table, feature).some(Number.isNaN));
    if (unfilled !== undefined)
      throw new LacunaError(`"${data.features[unfilled].name}" still has gaps; fill them first.`);
    const raw = predictors.flatMap((feature) => termsOf(table, feature).map((term) => term.column));
    // Standard units keep the normal equations well conditioned.
    const [centres, scales] = [raw.map(mean), raw.map((column) => deviation(column) || 1)];
    const standard = raw.map((column, k) => column.map((value) => (value - centres[k]) / scales[k]));
    const fit = leastSquares([new Float64Array(data.rows).fill(1), ...standard], columnOf(table, outcome));
    return names.map((term, k) => {
      if (k > 0 && (fit.lower[k * names.length + k] ** 2 < 1e-9 * data.rows || deviation(raw[k - 1]) === 0)) {
        throw new LacunaError(`"${term}" is constant or follows from the other predictors; leave it out.`);
      }
      const contrast = Float64Array.from(names, (_, j) => {
        if (k > 0) return j === k ? 1 / scales[k - 1] : 0;
        return j === 0 ? 1 : -centres[j - 1] / scales[j - 1];
      });
      const estimate = dot(contrast, 0, fit.coefficients, 0, names.length);
      solveLower(fit.lower, contrast);
      return { estimate, variance: (dot(contrast, 0, contrast, 0, names.length) * fit.residualSquares) / df };
    });
  });
  return names.map((term, k) =>
    poolEstimates(
      term,
      fits.map((fit) => fit[k].estimate),
      fits.map((fit) => fit[k].variance),
      df,
    ),
  );
}

export function poolMean(data: Dataset, draws: Draws, feature: number): Pooled {
  return { ...poolRegression(data, draws, feature, [])[0], term: `Mean of ${data.features[feature].name}` };
}
