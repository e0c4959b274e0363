import { angle } from "./angle.ts";
import { clock } from "./clock.ts";
import { codes } from "./codes.ts";
import { constant } from "./constant.ts";
import { formula } from "./formula/index.ts";
import { inapplicable } from "./inapplicable.ts";
import { ceiling, floor } from "./limits.ts";
import { order } from "./order.ts";
import type { Rule, RuleKind } from "./rule.ts";
import { runningTotal } from "./running-total.ts";

/** Every kind of rule, in the order in which they are searched for and enforced. */
export const RULE_KINDS: RuleKind[] = [
  constant,
  angle,
  runningTotal,
  clock,
  codes,
  formula,
  order,
  inapplicable,
  floor,
  ceiling,
];

export function kindOf(rule: Rule): RuleKind {
  const kind = RULE_KINDS.find((each) => each.kind === rule.kind);
  if (!kind) throw new RangeError(`There is no kind of rule "${rule.kind}".`);
  return kind;
}

/** The kinds that have any of these rules, each with its own. */
export function byKind(rules: Rule[]): [RuleKind, Rule[]][] {
  return RULE_KINDS.map((kind): [RuleKind, Rule[]] => [kind, rules.filter((rule) => rule.kind === kind.kind)]).filter(
    ([, own]) => own.length > 0,
  );
}
