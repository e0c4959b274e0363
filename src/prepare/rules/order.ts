/** One column that is never above another, such as a day's low and its close. */
import { median, sorted } from "../../numeric/summary.ts";
import { thin } from "../../numeric/thin.ts";
import type { Survey } from "../survey.ts";
import { type Rule, type RuleKind, ruled, tallyRows } from "./rule.ts";
import type { Sheet } from "./sheet.ts";

/** `columns` are the lower and the upper. */
export interface Order extends Rule {
  kind: "order";
  strict?: boolean;
}

const MOST_RULES = 120;
/** Rows that may be read in all while checking pairs that their first rows did not rule out. */
const BUDGET = 4e6;
const SCREENED_ROWS = 96;
/** Crossings that the same values would show if they were paired at random. */
const EXPECTED_CROSSINGS = 10;
/** The closest approach, as a share of the usual distance. Columns that keep their distance do not bind each other. */
const CLOSEST = 0.35;
const PAIRED = /\b(min|max|low|high|lower|upper|t ?min|t ?max|minimum|maximum)\b/;
/** After this many rounds of swapping, the lower gives way. */
const SWAPS = 4;

/** The chance that a value of `lower` is above an unrelated value of `upper`. */
function overlapOf(lower: Float64Array, upper: Float64Array): number {
  let [under, pairs] = [0, 0];
  for (const value of lower) {
    while (upper[under] < value) under++;
    pairs += under;
  }
  return pairs / (lower.length * upper.length);
}

function binds(survey: Survey, lower: number, upper: number): boolean {
  const [low, high] = [survey.column(lower), survey.column(upper)];
  for (let row = 0; row < low.length; row++) if (low[row] > high[row]) return false;
  const room = high.map((value, row) => value - low[row]);
  const crossings = survey.independent(room) * overlapOf(survey.ascending(lower), survey.ascending(upper));
  if (!(crossings > 0)) return false;
  if ([lower, upper].every((feature) => PAIRED.test(survey.words(feature)))) return crossings >= 2;
  return crossings >= EXPECTED_CROSSINGS && sorted(room)[0] <= CLOSEST * median(room);
}

function find(survey: Survey, found: Rule[]): Order[] {
  const features = survey.numbers().filter((feature) => !ruled(found, survey.name(feature), "angle"));
  const samples = features.map((feature) => Float64Array.from(thin(survey.column(feature), SCREENED_ROWS)));
  const [least, most] = [features.map((at) => survey.least(at)), features.map((at) => survey.most(at))];
  const formulas = found.filter(({ kind }) => kind === "formula");
  const rules: Order[] = [];
  let budget = BUDGET;
  // Neighbouring columns go first, since they are the likeliest to be related.
  for (let apart = 1; apart < features.length; apart++) {
    for (let a = 0, b = apart; b < features.length && budget > 0 && rules.length < MOST_RULES; a++, b++) {
      if (most[a] <= least[b] || most[b] <= least[a]) continue;
      let [above, below] = [false, false];
      for (let at = 0; at < samples[a].length && !(above && below); at++) {
        above ||= samples[a][at] > samples[b][at];
        below ||= samples[a][at] < samples[b][at];
      }
      if (above === below) continue;
      const [lower, upper] = below ? [features[a], features[b]] : [features[b], features[a]];
      const columns = [survey.name(lower), survey.name(upper)];
      if (formulas.some((formula) => columns.every((name) => formula.columns.includes(name)))) continue;
      budget -= survey.data.rows;
      if (binds(survey, lower, upper)) rules.push({ kind: "order", columns });
    }
  }
  return rules;
}

/** Two drawn values change places, which keeps both; a drawn value gives way to a known one. */
function enforce({ columns, strict }: Order, sheet: Sheet, round: number): void {
  const [lower, upper] = columns.map((name) => sheet.place(name));
  for (const row of [sheet.drawn[lower], sheet.drawn[upper]].flat()) {
    const [low, high] = [sheet.at(row, lower), sheet.at(row, upper)];
    if (!(low > high || (strict && low === high))) continue;
    const known = (other: number): boolean => !sheet.isOpen(row, other);
    const move = (feature: number, value: number, other = -1): void => {
      if (sheet.isOpen(row, feature))
        sheet.set(row, feature, value, ...sheet.room(row, feature, (each) => each === other || known(each)));
    };
    const swaps = round < SWAPS && !known(lower) && !known(upper);
    if (swaps) move(upper, low);
    move(lower, swaps ? high : low, upper);
    move(upper, sheet.at(row, upper), lower);
  }
}

export const order: RuleKind<Order> = {
  kind: "order",
  counts: "rows",
  find,
  parse: ({ shape, columns }) =>
    /^C [<>]=? C$/.test(shape) && columns[0] !== columns[1]
      ? [{ kind: "order", columns: shape.includes("<") ? columns : columns.toReversed(), strict: !shape.includes("=") }]
      : null,
  sentence: ({ columns: [lower, upper], strict }) => `${lower} is ${strict ? "always below" : "never above"} ${upper}`,
  tally: (rule, survey) => tallyRows(rule, survey, ([low, high]) => low < high || (!rule.strict && low === high)),
  restrict({ columns, strict = false }, sheet): void {
    const [lower, upper] = columns.map((name) => sheet.place(name));
    sheet.domains[lower].below.push({ feature: upper, strict });
    sheet.domains[upper].above.push({ feature: lower, strict });
    for (const feature of [lower, upper]) sheet.domains[feature].exact = true;
  },
  enforce(rules, sheet, round): void {
    for (const rule of rules) enforce(rule, sheet, round);
  },
};
