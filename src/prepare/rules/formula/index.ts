/** Parts that sum to a column or a constant, and a column that is computed from others. */
import { type RuleKind, ruled, tallyRows } from "../rule.ts";
import type { Sheet } from "../sheet.ts";
import { equationText, type Formula, holds } from "./equation.ts";
import { deduceRow, mendRow, type Placed } from "./mend.ts";
import { parseFormula } from "./parse.ts";
import { findFormulas } from "./search.ts";
import { hasShares, toShares } from "./shares.ts";

/** The formulas in groups that share no column, which can be mended apart. */
function tangles(formulas: Formula[], sheet: Sheet): Placed[][] {
  let groups: Placed[][] = [];
  for (const formula of formulas) {
    const features = formula.columns.map((name) => sheet.place(name));
    const meets = (group: Placed[]): boolean =>
      group.some((other) => other.features.some((at) => features.includes(at)));
    groups = [...groups.filter((group) => !meets(group)), [...groups.filter(meets).flat(), { formula, features }]];
  }
  return groups;
}

export const formula: RuleKind<Formula> = {
  kind: "formula",
  counts: "rows",
  forgives: true,
  find: (survey, found) =>
    findFormulas(
      survey,
      survey.numbers().filter((feature) => !ruled(found, survey.name(feature), "angle")),
    ).filter(
      // Many rows of a few series are only those few cases.
      ({ columns }) =>
        survey.data.groups.length >= columns.length + 15 || !columns.every((name) => ruled(found, name, "constant")),
    ),
  parse: parseFormula,
  sentence: (rule) => equationText(rule) + (rule.rounding.some(({ by }) => by > 0) ? ", to within rounding" : ""),
  tally: (rule, survey) => tallyRows(rule, survey, (values) => holds(rule, values)),
  restrict({ columns }, sheet): void {
    for (const name of columns) sheet.domain(name).exact = true;
  },
  deduce(rules, sheet): void {
    for (const placed of tangles(rules, sheet).flat())
      for (let row = 0; row < sheet.data.rows; row++) deduceRow(placed, sheet, row);
  },
  enforce(rules, sheet, round): void {
    for (const group of tangles(rules, sheet))
      for (const row of sheet.rowsOf(group.flatMap(({ features }) => features))) mendRow(group, sheet, row, round);
  },
  frees: (rule, survey, { scale }, others) =>
    scale !== "literal" &&
    scale !== "shared" &&
    others.every(({ kind }) => !["formula", "running-total", "constant", "angle"].includes(kind)) &&
    hasShares(rule, survey),
  reshape: toShares,
};
