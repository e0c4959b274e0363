/** The user's own rules and bounds. */
import { LacunaError } from "../../errors.ts";
import { suggestion } from "../../suggest.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Survey } from "../survey.ts";
import { RULE_KINDS } from "./kinds.ts";
import type { Limit } from "./limits.ts";
import { type Phrase, phraseOf } from "./phrase.ts";
import type { Rule } from "./rule.ts";

export interface ColumnBounds {
  column: string;
  min: number | null;
  max: number | null;
}

const FORMS =
  'write one like "a <= b", "a >= 0", "total = a + b", "bmi = weight / height^2", "a in 1, 2, 3", "a never falls", "a is constant", "a wraps at 360" or "a is empty if b = no"';
const TAKE_CATEGORIES = ["constant", "inapplicable"];
const MOST_CHARACTERS = 2000;

/** "low <= open <= high" is two rules. */
function links(phrase: Phrase): Phrase[] {
  if (!/^[CN]( [<>]=? [CN]){2,}$/.test(phrase.shape)) return [phrase];
  const tokens = phrase.shape.split(" ");
  return tokens.flatMap((_, at) => {
    if (at % 2 === 0) return [];
    const [shape, texts] = [tokens, phrase.texts].map((list) => list.slice(at - 1, at + 2));
    const [columns, numbers] = ["C", "N"].map((token) => texts.filter((_, place) => shape[place] === token));
    return [{ shape: shape.join(" "), texts, columns, numbers: numbers.map(Number) }];
  });
}

export function parseRule(text: string, survey: Survey): Rule[] {
  if (text.length > MOST_CHARACTERS) throw new LacunaError(`A rule may have at most ${MOST_CHARACTERS} characters.`);
  return links(phraseOf(text, [...survey.places.keys()])).flatMap((phrase) => {
    const rules = RULE_KINDS.flatMap((kind) => kind.parse?.(phrase, survey) ?? []);
    if (rules.length === 0 || !phrase.numbers.every(Number.isFinite))
      throw new LacunaError(`"${text}" is not a rule that Lacuna knows; ${FORMS}.`);
    const category = phrase.columns.find((name) => survey.data.features[survey.place(name)].categories);
    if (category !== undefined && !TAKE_CATEGORIES.includes(rules[0].kind))
      throw new LacunaError(`The rule "${text}" needs numbers, but "${category}" holds categories.`);
    return rules.map((rule) => ({ ...rule, text }));
  });
}

export function boundRules({ features }: Dataset, bounds: ColumnBounds[]): Limit[] {
  const names = features.filter((feature) => feature.kind !== "category").map((feature) => feature.name);
  return bounds.flatMap(({ column, min, max }) => {
    if (!names.includes(column))
      throw new LacunaError(`There is no number column "${column}" to bound; ${suggestion(column, names)}`);
    if ((min ?? -Infinity) > (max ?? Infinity))
      throw new LacunaError(`The lower bound of "${column}" is above its upper bound.`);
    const ends = [["floor", min] as const, ["ceiling", max] as const];
    return ends.flatMap(([kind, value]) => (value === null ? [] : [{ kind, columns: [column], value, bound: true }]));
  });
}

/** The user's word on a column's values replaces what was found there. */
export function withOwn(found: Rule[], own: Rule[]): Rule[] {
  const same = (a: Rule, b: Rule): boolean =>
    a.columns.length === b.columns.length && a.columns.every((name) => b.columns.includes(name));
  const contradicts = (mine: Rule, rule: Rule): boolean => {
    const { value } = mine as Limit;
    const side = { floor: 1, ceiling: -1 }[mine.kind];
    if (!side) return false;
    if (rule.kind === "codes")
      return !(rule as Rule & { values: number[] }).values.some((code) => side * (code - value) >= 0);
    return ["floor", "ceiling"].includes(rule.kind) && side * ((rule as Limit).value - value) < 0;
  };
  const replaced = (rule: Rule): boolean =>
    own.some((mine) => same(mine, rule) && (mine.kind === rule.kind || contradicts(mine, rule)));
  return [...found.filter((rule) => rule.modelled || !replaced(rule)), ...own];
}
