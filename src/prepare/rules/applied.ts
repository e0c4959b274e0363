/** The rules that one question is answered under: the fit's own, as far as the data at hand and the user allow. */
import { LacunaError } from "../../errors.ts";
import { sorted } from "../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../table/dataset.ts";
import { type Choices, isOff } from "../choices.ts";
import { Survey } from "../survey.ts";
import { kindOf } from "./kinds.ts";
import { type Limit, restsOn } from "./limits.ts";
import { boundRules, type ColumnBounds, parseRule, withOwn } from "./own.ts";
import type { Rule } from "./rule.ts";
import type { Rulebook } from "./stage.ts";

const MOST_EXCEPTIONS = 0.01;

export function restsOnZero(data: Dataset, feature: number): boolean {
  const ascending = sorted(columnOf(data, feature));
  return data.features[feature].kind !== "category" && ascending[0] === 0 && restsOn(ascending, 0);
}

/** All that Lacuna 0.1 knew: a floor where a column rests on zero, unless the user bounds it. */
export function firstRulebook(training: Dataset, bounds: ColumnBounds[]): Rulebook {
  const floors = training.features
    .filter(({ name }, feature) => !bounds.some(({ column }) => column === name) && restsOnZero(training, feature))
    .map(({ name }): Limit => ({ kind: "floor", columns: [name], value: 0 }));
  return { rules: floors, columns: [] };
}

export function isFound(rule: Rule): boolean {
  return rule.text === undefined && !(rule as Limit).bound;
}

/** `data` is without its suspects. A found rule that it contradicts is dropped, as it would not have been found there. */
export function appliedRules(book: Rulebook, data: Dataset, choices: Choices, bounds: ColumnBounds[]): Rulebook {
  const survey = new Survey(data);
  const kept = book.rules.filter((rule) => {
    if (!isFound(rule)) return true;
    const kind = kindOf(rule);
    if (!isOff(choices, rule.kind, rule.columns)) {
      const { held, of } = kind.tally(rule, survey);
      return rule.modelled || of - held <= (kind.forgives ? MOST_EXCEPTIONS * of : 0);
    }
    if (!rule.modelled) return false;
    throw new LacunaError(
      `The saved model was fitted under the rule "${kind.sentence(rule)}"; fit another to drop it.`,
    );
  });
  const added = choices.own.filter((text) => !book.rules.some((rule) => rule.text === text));
  const own = added.flatMap((text) => parseRule(text, survey));
  return { ...book, rules: withOwn(withOwn(kept, own), boundRules(data, bounds)) };
}
