/** Analyses as they are typed: "mass", "mass by species" or "mass ~ flipper + sex". */
import { LacunaError } from "../../errors.ts";
import { suggestion } from "../../suggest.ts";
import type { Feature } from "../../table/dataset.ts";
import type { Analysis } from "./analysis.ts";

function placeOf(typed: string, names: string[]): number {
  const name = names.includes(typed) ? typed : typed.trim().replace(/^(["`])(.*)\1$/, "$2");
  if (names.includes(name)) return names.indexOf(name);
  throw new LacunaError(`There is no modelled column "${name}" to analyse; ${suggestion(name, names)}`);
}

/** Splits at the sign, but not inside quotes. */
function split(text: string, sign: RegExp): string[] {
  const parts = [""];
  for (const [at, piece] of text.split(/("[^"]*"|`[^`]*`)/).entries()) {
    const [first, ...rest] = at % 2 === 1 ? [piece] : piece.split(sign);
    parts[parts.length - 1] += first;
    parts.push(...rest);
  }
  return parts;
}

function parseAnalysis(text: string, names: string[]): Analysis {
  const sides = names.includes(text) ? [text] : split(text, /~/);
  const kind = sides.length > 1 ? "regression" : "means";
  const [left, right, extra] = kind === "regression" || names.includes(text) ? sides : split(text, / by /);
  if (extra !== undefined)
    throw new LacunaError(`Cannot read the analysis "${text}"; write it as "y", "y by group" or "y ~ a + b".`);
  const typed = right === undefined ? [] : kind === "means" ? [right] : split(right, /\+/);
  const [outcome, ...predictors] = [left, ...typed].map((name) => placeOf(name, names));
  if (predictors.includes(outcome)) throw new LacunaError(`"${names[outcome]}" is on both sides of "${text}".`);
  return { kind, outcome, predictors };
}

/** `shift` is as "COLUMN=AMOUNT", and goes to the analyses that use its column. */
export function parseAnalyses(features: Feature[], texts: string[], shift?: string): Analysis[] {
  const names = features.map(({ name }) => name);
  const analyses = texts.map((text) => parseAnalysis(text, names));
  if (shift === undefined) return analyses;
  const [, column, amount] = /^(.+)=([^=]+)$/.exec(shift) ?? [];
  if (!Number.isFinite(Number(amount))) throw new LacunaError(`Cannot read the shift "${shift}"; use COLUMN=AMOUNT.`);
  const feature = placeOf(column, names);
  const uses = ({ outcome, predictors }: Analysis): boolean => [outcome, ...predictors].includes(feature);
  if (!analyses.some(uses))
    throw new LacunaError(`"${names[feature]}" is in no pooled analysis, so there is nothing to shift.`);
  if (features[feature].kind === "category")
    throw new LacunaError(`"${names[feature]}" holds categories, which cannot be shifted.`);
  return analyses.map((own) => (uses(own) ? { ...own, shift: { feature, by: Number(amount) } } : own));
}
