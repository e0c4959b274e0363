/** The model is given each part's share of its total, and so need not learn that parts grow together. */
import { quantileOfSorted } from "../../../numeric/summary.ts";
import { askedRows, asNumbers, featureNamed, type Passage, passage, type Question } from "../../stage.ts";
import type { Survey } from "../../survey.ts";
import { type Formula, isSum } from "./equation.ts";

/** A part says nothing of its share without the total, so few rows may be like that. */
const MOST_LOST = 0.1;
/** Shares of a smaller count are mostly rounding. */
const LEAST_TOTAL = 10;

export function hasShares(formula: Formula, survey: Survey): boolean {
  const [total, ...parts] = formula.columns.map((name) => survey.place(name));
  if (!isSum(formula) || parts.some((part) => survey.least(part) < 0)) return false;
  const totals = survey.column(total);
  const lost = totals.filter(
    (value, row) => Number.isNaN(value) && parts.some((part) => !Number.isNaN(survey.column(part)[row])),
  ).length;
  const least = LEAST_TOTAL * 10 ** -(survey.decimals(total) ?? 300);
  return lost <= MOST_LOST * totals.length && quantileOfSorted(survey.ascending(total), 0.1) >= least;
}

export function toShares(formulas: Formula[], outer: Question): Passage {
  const { data } = outer;
  const width = data.features.length;
  const sums = formulas.map(({ columns }) => columns.map((name) => featureNamed(data, name)));
  const values = data.values.slice();
  const changed = new Map<number, string>();
  for (const [total, ...parts] of sums) {
    for (const part of parts) {
      changed.set(part, `as its share of ${data.features[total].name}`);
      for (let at = 0; at < values.length; at += width)
        values[at + part] = values[at + total] > 0 ? values[at + part] / values[at + total] : Number.NaN;
    }
  }
  const rows = askedRows(outer);
  return passage(outer, { data: asNumbers(data, values, changed), cells: outer.cells }, changed, (table, drawn) => {
    for (const [total, ...parts] of sums) {
      for (const part of parts) {
        for (const row of rows[part]) {
          const whole = drawn[row * width + total];
          // A total that is neither known nor asked for is taken to be that of the known parts.
          const known = (): number => parts.reduce((sum, each) => sum + (data.values[row * width + each] || 0), 0);
          const unasked = Number.isNaN(whole) && !rows[total].includes(row);
          table[row * width + part] = drawn[row * width + part] * (unasked ? known() : whole);
        }
      }
    }
  });
}
