/** A value that belongs to a series and not to its rows, such as a patient's height or a site's name. */
import type { Group } from "../../table/dataset.ts";
import type { Survey } from "../survey.ts";
import type { Rule, RuleKind, Tally } from "./rule.ts";
import type { Sheet } from "./sheet.ts";

export interface Constant extends Rule {
  kind: "constant";
  /** The first series' own value. Generated rows take that series' name, and so must take this too. */
  first: { series: string; value: number | string } | null;
}

/** Repeats beyond what the column's commonest value would give by chance. */
const CHANCE = 1e-6;

function tallyOf(survey: Survey, feature: number): Tally {
  const tally = { held: 0, of: 0 };
  survey.steps(survey.column(feature), (from, to) => {
    tally.held += Number(from === to);
    tally.of++;
  });
  return tally;
}

function ruleFor(survey: Survey, feature: number): Constant {
  const [{ name: series, start, end }] = survey.data.groups;
  const value = survey
    .column(feature)
    .subarray(start, end)
    .find((each) => !Number.isNaN(each));
  const first =
    value === undefined ? null : { series, value: survey.data.features[feature].categories?.[value] ?? value };
  return { kind: "constant", columns: [survey.name(feature)], first };
}

function isConstant(survey: Survey, feature: number): boolean {
  const { held, of } = tallyOf(survey, feature);
  if (held < of || !(survey.least(feature) < survey.most(feature))) return false;
  const ascending = survey.ascending(feature);
  let [commonest, run] = [0, 0];
  ascending.forEach((value, at) => {
    run = value === ascending[at - 1] ? run + 1 : 1;
    commonest = Math.max(commonest, run);
  });
  return (commonest / ascending.length) ** of < CHANCE;
}

/** The one value that the series shows, or NaN. */
function valueIn({ first }: Constant, sheet: Sheet, feature: number, { name, start, end }: Group): number {
  for (let row = start; row < end; row++) if (!Number.isNaN(sheet.at(row, feature))) return sheet.at(row, feature);
  if (first?.series !== name) return Number.NaN;
  if (typeof first.value === "number") return first.value;
  const category = sheet.data.features[feature].categories?.indexOf(first.value) ?? -1;
  return category < 0 ? Number.NaN : category;
}

export const constant: RuleKind<Constant> = {
  kind: "constant",
  counts: "repeats",
  find: (survey) =>
    survey.data.groups.length < 2
      ? []
      : [...survey.data.features.keys()].filter((at) => isConstant(survey, at)).map((at) => ruleFor(survey, at)),
  parse: ({ shape, columns }, survey) =>
    /^C (is )?constant$/.test(shape) ? [ruleFor(survey, survey.place(columns[0]))] : null,
  sentence: ({ columns: [name] }) => `${name} is constant within each series`,
  tally: ({ columns }, survey) => tallyOf(survey, survey.place(columns[0])),
  restrict({ columns: [name] }, sheet): void {
    sheet.domain(name).exact = true;
  },
  deduce(rules, sheet): void {
    for (const rule of rules) {
      const feature = sheet.place(rule.columns[0]);
      for (const group of sheet.data.groups) {
        const value = valueIn(rule, sheet, feature, group);
        for (let row = group.start; row < group.end && !Number.isNaN(value); row++) {
          if (Number.isNaN(sheet.at(row, feature))) sheet.set(row, feature, value);
        }
      }
    }
  },
  /** A series that shows no value takes one row's draw for all. An average would narrow the band. */
  enforce(rules, sheet): void {
    for (const feature of rules.map(({ columns }) => sheet.place(columns[0]))) {
      for (const { start, end } of sheet.drawn[feature].length > 0 ? sheet.data.groups : []) {
        let value = Number.NaN;
        for (let row = start; row < end; row++) {
          if (!sheet.isOpen(row, feature)) continue;
          if (Number.isNaN(value)) value = sheet.at(row, feature);
          sheet.set(row, feature, value);
          sheet.lock(row, feature);
        }
      }
    }
  },
};
