/** A floor or a ceiling. A column that merely stays on one side of zero has none: its values must press against it. */
import { deviation, mean, quantileOfSorted, skewnessOf } from "../../numeric/summary.ts";
import { namesAmount, type Survey } from "../survey.ts";
import { type Rule, type RuleKind, ruled, shown, tallyRows } from "./rule.ts";

export interface Limit extends Rule {
  kind: "floor" | "ceiling";
  value: number;
  strict?: boolean;
  /** It came as one of the experiment's bounds. */
  bound?: boolean;
}

/** A column such as rainfall rests on its limit at least this often. */
const RESTING_SHARE = 0.02;
/** With this many values expected beyond it and none seen, chance is under 1%. */
const EXPECTED_BEYOND = 5;

function countOf(inOrder: Float64Array, value: number): number {
  const first = inOrder.indexOf(value);
  let end = first;
  while (inOrder[end] === value) end++;
  return end - first;
}

export function restsOn(ascending: Float64Array, end: number): boolean {
  return countOf(ascending, end) >= Math.max(2, RESTING_SHARE * ascending.length);
}

/** Whether a bell with these distances' mean and spread would have crossed the end many times. */
function crowds(distances: Float64Array, survey: Survey): boolean {
  const z = mean(distances) / deviation(distances);
  // Lin's (1989) approximation of the normal tail.
  return survey.independent(distances) * 0.5 * Math.exp(-0.717 * z - 0.416 * z * z) >= EXPECTED_BEYOND;
}

/** A detection limit, or a top code: far more values on the end than on any value near it. */
function pilesUp(fromEnd: Float64Array, survey: Survey, feature: number): boolean {
  const pile = countOf(fromEnd, fromEnd[0]);
  if (pile < Math.max(8, RESTING_SHARE * fromEnd.length)) return false;
  const next = [...new Set(fromEnd.subarray(pile))].slice(0, 10);
  if (next.length < 10 || next.some((value) => 5 * countOf(fromEnd, value) > pile)) return false;
  // One long stay in a series is one visit.
  let visits = 0;
  survey.steps(survey.column(feature), (from, to) => {
    if (to === fromEnd[0] && from !== to) visits++;
  });
  return visits >= 5;
}

function floorOf(survey: Survey, feature: number, found: Rule[]): number | null {
  const [ascending, values] = [survey.ascending(feature), survey.column(feature)];
  if (ascending[0] !== 0 && pilesUp(ascending, survey, feature)) return ascending[0];
  if (ascending[0] < 0) return null;
  if (restsOn(ascending, 0) || ruled(found, survey.name(feature), "running-total")) return 0;
  const words = survey.words(feature);
  if (/temp|celsius|°\s?[cf]|deg ?[cf]/.test(words)) return null;
  if (ruled(found, survey.name(feature), "formula")) return 0;
  const nearness = ascending[0] / quantileOfSorted(ascending, 0.5);
  if (nearness > 0.5) return null;
  const skewed = ascending.length >= 30 && nearness < 0.2 && skewnessOf(values) > 1;
  return skewed || namesAmount(words) || crowds(values, survey) ? 0 : null;
}

function ceilingOf(survey: Survey, feature: number): number | null {
  const [ascending, most] = [survey.ascending(feature), survey.most(feature)];
  const whole = most <= 1 ? 1 : 100;
  if (ascending[0] >= 0 && most <= whole && most > 0.9 * whole) {
    const distances = survey.column(feature).map((value) => whole - value);
    const percent = whole === 100 && /%|percent|pct|humid/.test(survey.words(feature));
    if (percent || restsOn(ascending, whole) || (most > 0.98 * whole && crowds(distances, survey))) return whole;
  }
  return pilesUp(ascending.toReversed(), survey, feature) ? most : null;
}

function limitKind(kind: Limit["kind"], endOf: typeof floorOf): RuleKind<Limit> {
  const side = kind === "floor" ? 1 : -1;
  const [towards, away] = kind === "floor" ? [">", "<"] : ["<", ">"];
  const forms = new RegExp(`^(C ${towards}=? N|N ${away}=? C)$`);
  return {
    kind,
    counts: "values",
    find: (survey, found) =>
      survey.numbers().flatMap((feature): Limit[] => {
        const columns = [survey.name(feature)];
        const value = ruled(found, columns[0], "angle", "codes") ? null : endOf(survey, feature, found);
        return value === null ? [] : [{ kind, columns, value }];
      }),
    parse: ({ shape, columns, numbers: [value] }) =>
      forms.test(shape) ? [{ kind, columns, value, strict: !shape.includes("=") }] : null,
    sentence: ({ columns: [name], value, strict }) =>
      `${name} is ${strict ? "always" : "never"} ${(kind === "floor") === !strict ? "below" : "above"} ${shown(value)}`,
    tally: (rule, survey) =>
      tallyRows(rule, survey, ([value]) => side * (value - rule.value) > 0 || (!rule.strict && value === rule.value)),
    restrict({ columns: [name], value, strict }, sheet): void {
      const domain = sheet.domain(name);
      const end = strict ? value + side * sheet.step(sheet.place(name), value) : value;
      domain.exact ||= !!strict;
      if (kind === "floor") domain.low = Math.max(domain.low, end);
      else domain.high = Math.min(domain.high, end);
    },
  };
}

export const floor = limitKind("floor", floorOf);
export const ceiling = limitKind("ceiling", ceilingOf);
