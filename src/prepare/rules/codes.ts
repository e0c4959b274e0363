/** A number column that holds only a few values, such as a rating of 1 to 5. */
import type { Survey } from "../survey.ts";
import { type Rule, type RuleKind, ruled, shown, tallyRows } from "./rule.ts";

export interface Codes extends Rule {
  kind: "codes";
  values: number[];
}

const MOST_CODES = 12;
/** Arrivals at a value, for each code. With fewer, the next one may well be new. */
const VISITS_PER_CODE = 6;

function codesOf(survey: Survey, feature: number): number[] | null {
  const counts = new Map<number, number>();
  for (const value of survey.ascending(feature)) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if (counts.size > MOST_CODES) return null;
  }
  const [codes, times] = [[...counts.keys()], [...counts.values()]];
  const seen = survey.ascending(feature).length;
  if (codes.length === 2 && codes[0] === 0 && codes[1] === 1 && seen >= 20 && times[1] >= 2) return codes;
  let visits = survey.data.kind === "table" ? seen : survey.data.groups.length;
  if (survey.data.kind === "series") {
    survey.steps(survey.column(feature), (from, to) => {
      if (from !== to) visits++;
    });
  }
  // A count thins out towards its largest value, and would go further in more rows.
  const thinsOut = times[times.length - 1] < Math.max(3, 0.01 * seen) && codes[0] === 0;
  const rare = times.filter((count) => count === 1).length;
  return visits >= VISITS_PER_CODE * Math.max(codes.length, 3) && rare <= 1 && !thinsOut ? codes : null;
}

export const codes: RuleKind<Codes> = {
  kind: "codes",
  counts: "values",
  find: (survey, found) =>
    survey.numbers().flatMap((feature): Codes[] => {
      const columns = [survey.name(feature)];
      const values = ruled(found, columns[0], "angle", "running-total") ? null : codesOf(survey, feature);
      return values ? [{ kind: "codes", columns, values }] : [];
    }),
  parse: ({ shape, columns, numbers }) =>
    /^C (is )?in (\( )?N( (,|or) N)*( \))?$/.test(shape) ? [{ kind: "codes", columns, values: numbers }] : null,
  sentence: ({ columns: [name], values }) =>
    `${name} is always ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(values.map(shown))}`,
  tally: (rule, survey) => tallyRows(rule, survey, ([value]) => rule.values.includes(value)),
  restrict({ columns: [name], values }, sheet): void {
    Object.assign(sheet.domain(name), { codes: values, exact: true });
  },
};
