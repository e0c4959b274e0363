/** A column as a weighted sum of others, or as a product of their powers, and the arithmetic of that. */
import { thin } from "../../../numeric/thin.ts";
import type { Survey } from "../../survey.ts";
import { type Rule, shown } from "../rule.ts";

/** The first of `columns` is the result: constant + Σ weight × term, or else constant × Π term ^ weight. */
export interface Formula extends Rule {
  kind: "formula";
  product: boolean;
  weights: number[];
  constant: number;
  /** Per column, how far rounding may have moved a value: this much, or this share of it. */
  rounding: { by: number; share: number }[];
}

/** The rounding of single precision, which many files have been through. */
const FLOAT_SHARE = 2e-7;
export const UNROUNDED = { by: 0, share: 1e-12 };

/** How a column was rounded: to its decimals, or to a number of significant digits. */
export function roundingOf(survey: Survey, feature: number): Formula["rounding"][number] {
  const decimals = survey.decimals(feature);
  if (decimals === 0) return { by: 0.5, share: 0 };
  const digitsOf = (value: number): number => value.toExponential().replace(/^-|\.|e.*/g, "").length;
  const digits = Math.max(...thin(survey.ascending(feature), 50).map(digitsOf));
  const largest = Math.max(-survey.least(feature), survey.most(feature));
  const fixed = decimals !== null && digits > decimals + Math.log10(largest) - 1;
  return {
    by: decimals === null ? 0 : 0.5 * 10 ** -decimals,
    share: Math.max(fixed ? 0 : 5 * 10 ** -digits, digits > 6 ? FLOAT_SHARE : 0),
  };
}

/** The value of one column that the others imply. Not finite where they imply none. */
export function solved({ product, weights, constant }: Formula, values: number[], at: number): number {
  let rest = constant;
  for (let term = 1; term < values.length; term++) {
    if (term === at) continue;
    rest = product ? rest * values[term] ** weights[term - 1] : rest + weights[term - 1] * values[term];
  }
  if (at === 0) return rest;
  return product ? (values[0] / rest) ** (1 / weights[at - 1]) : (values[0] - rest) / weights[at - 1];
}

export function holds(formula: Formula, values: number[]): boolean {
  const result = solved(formula, values, 0);
  // A ratio over zero is whatever the file makes of it.
  if (!Number.isFinite(result)) return true;
  let slack = 0;
  for (let at = 0; at < values.length; at++) {
    const { by, share } = formula.rounding[at];
    const moved = Math.max(by, share * Math.abs(values[at]));
    if (at === 0 || !formula.product) slack += moved * Math.abs(at === 0 ? 1 : formula.weights[at - 1]);
    else if (moved > 0) slack += Math.abs(solved(formula, values.with(at, values[at] + moved), 0) - result) * 1.1;
  }
  return Math.abs(result - values[0]) <= slack * (1 + 1e-9) + 1e-12 * Math.abs(result);
}

/** Whether the terms are parts that add up to the result. */
export function isSum({ product, weights, constant }: Formula): boolean {
  return !product && constant === 0 && weights.length > 1 && weights.every((weight) => weight === 1);
}

export function equationText({ columns: [result, ...terms], product, weights, constant }: Formula): string {
  if (product) {
    const powers = terms.map((name, at) => {
      const power = Number(Math.abs(weights[at]).toPrecision(3));
      return power === 1 ? name : `${name}^${power}`;
    });
    const [over, under] = [1, -1].map((side) => powers.filter((_, at) => side * weights[at] > 0));
    const factors = constant === 1 && over.length > 0 ? over : [shown(constant), ...over];
    return `${result} = ${[factors.join(" × "), ...under].join(" / ")}`;
  }
  if (weights.every((weight) => weight === -1)) return `${[...terms, result].join(" + ")} = ${shown(constant)}`;
  const sign = (value: number): string => (value < 0 ? "−" : "+");
  const parts = terms.map((name, at) => {
    const size = Math.abs(weights[at]);
    return `${sign(weights[at])} ${size === 1 ? name : `${shown(size)} × ${name}`}`;
  });
  if (constant !== 0) parts.push(`${sign(constant)} ${shown(Math.abs(constant))}`);
  return `${result} = ${parts.join(" ").replace(/^\+ /, "")}`;
}
