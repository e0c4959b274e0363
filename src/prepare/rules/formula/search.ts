/** Finds formulas as linear dependences, among the values and among their logarithms, and proves each on all rows. */
import { mean, median, quantileOfSorted } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import type { Survey } from "../../survey.ts";
import { tallyRows } from "../rule.ts";
import { columnSets } from "./column-sets.ts";
import { findDependences } from "./dependences.ts";
import { type Formula, holds, roundingOf, solved, UNROUNDED } from "./equation.ts";

const SAMPLED_ROWS = 4096;
const FITTED_ROWS = 256;
const MOST_CANDIDATES = 150;
const MOST_WEIGHTED_TERMS = 6;
const FEWEST_ROWS = 15;
/** A few mistyped rows do not undo a formula. */
const MOST_EXCEPTIONS = 0.01;

function allHold(formula: Formula, rows: number[][]): boolean {
  let allowed = Math.floor(2 * MOST_EXCEPTIONS * rows.length);
  return rows.every((values) => holds(formula, values) || allowed-- > 0);
}

/** The same number with ever more digits, so that the simplest that fits is taken. */
function simplified(value: number): number[] {
  const thirds = Math.round(6 * value) / 6;
  return [Math.round(value), ...[1, 2, 3, 4, 5, 6, 8].map((digits) => Number(value.toPrecision(digits))), thirds];
}

/** The result is the column that stands alone on its side of a sum, or that a product takes no root of. */
function resultOf(weights: number[], product: boolean): number {
  if (product) {
    const least = Math.min(...weights.map(Math.abs));
    return weights.findLastIndex((weight) => Math.abs(weight) < 1.05 * least);
  }
  const alone = (weight: number): boolean => weights.filter((other) => other * weight > 0).length === 1;
  const sole = weights.findLastIndex(alone);
  return sole < 0 ? weights.length - 1 : sole;
}

/** Rounding must be small beside each term, or a loose likeness of coarse columns would pass for a formula. */
function isTight(formula: Formula, survey: Survey, features: number[], rows: number[][]): boolean {
  if (formula.rounding.every((rounding) => rounding === UNROUNDED)) return true;
  const [first, second] = formula.rounding;
  // A copy that is rounded alike would be exact.
  if (features.length === 2 && Math.abs(formula.weights[0]) === 1 && first.by === second.by) return false;
  const sizes = features.map((_, at) => Math.abs(at === 0 ? 1 : formula.weights[at - 1]));
  const unit = (at: number): number => (formula.product ? median(rows.map((values) => values[at])) : 1);
  const slack = formula.rounding.reduce((sum, { by }, at) => sum + (sizes[at] * by) / unit(at), 0);
  return features.every((feature, at) => slack < (0.5 * sizes[at] * survey.spread(feature)) / unit(at));
}

/** The simplest formula near this dependence that holds, with as little allowed for rounding as will do. */
function proved(survey: Survey, found: number[], raw: number[], product: boolean): Formula | null {
  const result = resultOf(raw, product);
  const features = [found[result], ...found.toSpliced(result, 1)];
  const fitted = raw.toSpliced(result, 1).map((weight) => -weight / raw[result]);
  const columns = features.map((feature) => survey.name(feature));
  const complete: number[][] = [];
  const values = features.map((feature) => survey.column(feature));
  for (let row = 0; row < survey.data.rows; row += Math.ceil(survey.data.rows / SAMPLED_ROWS)) {
    if (values.every((column) => !Number.isNaN(column[row]))) complete.push(values.map((column) => column[row]));
  }
  // Columns that are nearly always one value agree by chance.
  const varies = (at: number): boolean => {
    const usual = quantileOfSorted(survey.ascending(features[at]), 0.5);
    return complete.filter((row) => row[at] !== usual).length >= 5;
  };
  if (complete.length < FEWEST_ROWS + fitted.length || !features.every((_, at) => varies(at))) return null;
  const rows = thin(complete, FITTED_ROWS);
  const own = features.map((feature) => roundingOf(survey, feature));
  const roundings = [
    own.map(() => UNROUNDED),
    own.map((rounding, at) => (at === 0 ? rounding : UNROUNDED)),
    own.map((rounding) => (rounding.by === 0.5 ? UNROUNDED : rounding)),
    own,
  ];
  const options = fitted.map(simplified);
  const tried = product
    ? [0, options[0].length - 1]
    : fitted.length > MOST_WEIGHTED_TERMS
      ? [0]
      : [...options[0].keys()];
  for (const weights of tried.map((level) => options.map((each) => each[level]))) {
    if (weights.some((weight, at) => Math.abs(weight / fitted[at] - 1) > 0.1)) continue;
    const bare: Formula = { kind: "formula", columns, product, weights, constant: Number(product), rounding: own };
    const rests = rows.map((row) => (product ? row[0] / solved(bare, row, 0) : row[0] - solved(bare, row, 0)));
    const constant = [...new Set([Number(product), ...simplified(median(rests))])].find((each) =>
      allHold({ ...bare, constant: each }, rows),
    );
    if (constant === undefined) continue;
    const rounding = roundings.find((each) => allHold({ ...bare, constant, rounding: each }, rows)) ?? own;
    const [tight, loose] = [rounding, own].map((each) => {
      const formula = { ...bare, constant, rounding: each };
      return { formula, ...tallyRows(formula, survey, (row) => holds(formula, row)) };
    });
    const { formula, held, of } =
      loose.held > tight.held && isTight(loose.formula, survey, features, rows) ? loose : tight;
    if (of - held <= MOST_EXCEPTIONS * of) return isTight(formula, survey, features, rows) ? formula : null;
  }
  return null;
}

function picked(values: Float64Array, rows: number[]): Float64Array {
  const sample = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) sample[at] = values[rows[at]];
  return sample;
}

function search(survey: Survey, eligible: number[], product: boolean): Formula[] {
  const features = product ? eligible.filter((feature) => survey.least(feature) >= 0) : eligible;
  const rows = thin([...survey.column(0).keys()], SAMPLED_ROWS);
  const columns = features.map((feature) => {
    const values = survey.column(feature);
    const sample = picked(values, rows);
    for (let at = 0; product && at < sample.length; at++)
      sample[at] = sample[at] > 0 ? Math.log(sample[at]) : Number.NaN;
    return sample;
  });
  const noise = features.map((feature, at) => {
    const { by, share } = roundingOf(survey, feature);
    const sample = Float64Array.from(thin(columns[at], FITTED_ROWS));
    const moved = sample.map((value) =>
      product ? Math.max(by / Math.exp(value), share) : Math.max(by, share * Math.abs(value)),
    );
    return Math.sqrt(mean(moved.map((value) => value * value)) / 3);
  });
  const formulas: Formula[] = [];
  const [explained, refused] = [new Set<number>(), new Set<string>()];
  for (const set of columnSets(columns)) {
    // A short second look may miss a mistyped row that spoiled the first.
    for (const count of [set.columns.length + FITTED_ROWS, set.columns.length + 20]) {
      const own = set.columns.filter((at) => !explained.has(at));
      // With few rows, the second look would be the first again.
      const repeats = count < FITTED_ROWS && set.rows.length <= count;
      if (repeats || own.length < 2 || refused.size + formulas.length >= MOST_CANDIDATES) continue;
      const used = thin(set.rows, count);
      const sample = own.map((at) => picked(columns[at], used));
      const ownNoise = own.map((at) => noise[at]);
      findDependences(sample, ownNoise, (dependence) => {
        const found = dependence.columns.map((at) => features[own[at]]);
        if (refused.has(found.join()) || refused.size >= MOST_CANDIDATES) return false;
        const formula = proved(survey, found, dependence.weights, product);
        if (!formula) return !refused.add(found.join());
        formulas.push(formula);
        explained.add(own[dependence.columns[found.length - 1]]);
        return true;
      });
    }
  }
  return formulas;
}

export function findFormulas(survey: Survey, features: number[]): Formula[] {
  if (features.length < 2) return [];
  const [sums, products] = [search(survey, features, false), search(survey, features, true)];
  const key = ({ columns }: Formula): string => JSON.stringify(columns.toSorted());
  // Over a narrow range a product passes for a weighted sum, and a multiple is both.
  const plain = ({ weights }: Formula): boolean => weights.length === 1 || weights.every(Number.isInteger);
  const kept = sums.filter((sum) => plain(sum) || !products.some((other) => key(other) === key(sum)));
  return [...kept, ...products.filter((product) => !kept.some((sum) => key(sum) === key(product)))];
}
