/** A cell that does not apply when another column says so, such as the cigarettes of a non-smoker. It stays empty. */
import { LacunaError } from "../../errors.ts";
import { suggestion } from "../../suggest.ts";
import type { Dataset } from "../../table/dataset.ts";
import { featureNamed } from "../stage.ts";
import type { Survey } from "../survey.ts";
import { type Rule, type RuleKind, ruled, type Tally } from "./rule.ts";

/** `columns` are the one that stays empty, and the one that says so. */
export interface Inapplicable extends Rule {
  kind: "inapplicable";
  /** Categories by name, or numbers. */
  when: (string | number)[];
  /** The commonest value with which it does apply. */
  otherwise: string | number | null;
}

const MOST_LEVELS = 12;
const FEWEST_ROWS = { level: 3, all: 8 };
/** Where it applies, the column must mostly be given, or its gaps say little. */
const MOST_GAPS_ELSEWHERE = 0.6;
const CHANCE = 1e-4;

/** Per row, a small index of the value that may say so, or -1. A number column with many values can only say 0 or not. */
function levelsOf(survey: Survey, feature: number): { levels: number[]; of: Int8Array } | null {
  const distinct = new Set<number>();
  for (const value of survey.ascending(feature)) if (distinct.add(value).size > MOST_LEVELS) break;
  const many = distinct.size > MOST_LEVELS;
  if (distinct.size < 2 || (many && (survey.least(feature) !== 0 || survey.data.features[feature].categories)))
    return null;
  const levels = many ? [0, Number.NaN] : [...distinct];
  const values = survey.column(feature);
  const of = new Int8Array(values.length).map((_, row) => (many && values[row] > 0 ? 1 : levels.indexOf(values[row])));
  return { levels, of };
}

function named(survey: Survey, feature: number, value: number): string | number {
  return survey.data.features[feature].categories?.[value] ?? value;
}

function find(survey: Survey, found: Rule[]): Inapplicable[] {
  const { features, rows, kind, groups } = survey.data;
  const gappy = [...features.keys()].filter((feature) => rows - survey.ascending(feature).length >= FEWEST_ROWS.all);
  if (gappy.length === 0) return [];
  const sayers = [...features.keys()].flatMap((feature) => {
    const levels = levelsOf(survey, feature);
    return levels ? [{ feature, ...levels }] : [];
  });
  if (sayers.length === 0) return [];
  const starts = new Set(groups.map(({ start }) => start));
  return gappy.flatMap((target) => {
    if (ruled(found, survey.name(target), "formula")) return [];
    const values = survey.column(target);
    let best: { rule: Inapplicable; empty: number } | null = null;
    for (const { feature, levels, of } of sayers) {
      // Most pairs are ruled out by their first few rows.
      let unmet = (1 << levels.length) - 1;
      for (let row = 0; unmet && row < rows; row++)
        if (of[row] >= 0 && !Number.isNaN(values[row])) unmet &= ~(1 << of[row]);
      if (!unmet || feature === target) continue;
      const [counts, seen, visits] = [0, 0, 0].map(() => levels.map(() => 0));
      of.forEach((level, row) => {
        if (level < 0) return;
        counts[level]++;
        seen[level] += Number(!Number.isNaN(values[row]));
        // In a series one outage is one piece of evidence, however long.
        visits[level] += Number(kind === "table" || starts.has(row) || !Number.isNaN(values[row - 1]));
      });
      const sum = (list: number[], own: number[]): number => own.reduce((total, level) => total + list[level], 0);
      const applies = [...levels.keys()].filter((level) => seen[level] > 0);
      const elsewhere = 1 - sum(seen, applies) / (sum(counts, applies) + 1);
      const never = [...levels.keys()].filter(
        (level) =>
          seen[level] === 0 &&
          !Number.isNaN(levels[level]) &&
          visits[level] >= FEWEST_ROWS.level &&
          elsewhere ** visits[level] < 0.01,
      );
      const empty = sum(counts, never);
      const luck = elsewhere ** sum(visits, never) * sayers.length * gappy.length;
      if (sum(visits, never) < FEWEST_ROWS.all || elsewhere > MOST_GAPS_ELSEWHERE || !(luck < CHANCE)) continue;
      if (best && best.empty >= empty) continue;
      const commonest = levels[seen.indexOf(Math.max(...seen))];
      const rule: Inapplicable = {
        kind: "inapplicable",
        columns: [survey.name(target), survey.name(feature)],
        when: never.map((level) => named(survey, feature, levels[level])),
        otherwise: Number.isNaN(commonest) ? null : named(survey, feature, commonest),
      };
      best = { rule, empty };
    }
    return best ? [best.rule] : [];
  });
}

function levelValue(data: Dataset, feature: number, level: string | number): number {
  return typeof level === "number" ? level : (data.features[feature].categories?.indexOf(level) ?? -1);
}

/** Whether a cell does not apply, given a table's values. Null if there is no such rule. */
export function inapplicableTest(
  rules: Rule[],
  data: Dataset,
): ((cell: number, valueAt: (cell: number) => number) => boolean) | null {
  const own = rules.filter((rule): rule is Inapplicable => rule.kind === "inapplicable");
  if (own.length === 0) return null;
  const width = data.features.length;
  const byFeature = data.features.map(({ name }) =>
    own
      .filter(({ columns }) => columns[0] === name)
      .map(({ columns, when }) => {
        const sayer = featureNamed(data, columns[1]);
        return { sayer, values: when.map((level) => levelValue(data, sayer, level)) };
      }),
  );
  const test = (cell: number, valueAt: (cell: number) => number, depth = 0): boolean =>
    byFeature[cell % width].some(({ sayer, values }) => {
      const other = cell - (cell % width) + sayer;
      // A follow-up to a question that was not asked was not asked either.
      const unasked = depth < 4 && Number.isNaN(data.values[other]) && test(other, valueAt, depth + 1);
      return unasked || values.includes(valueAt(other));
    });
  return test;
}

export const inapplicable: RuleKind<Inapplicable> = {
  kind: "inapplicable",
  counts: "such rows",
  find,
  parse({ shape, columns, texts }, survey): Inapplicable[] | null {
    const [, before] = /^(C (?:is )?empty if C =) .+$/.exec(shape) ?? [];
    if (!before) return null;
    const { categories } = survey.data.features[survey.place(columns[1])];
    const levels = texts
      .slice(before.split(" ").length)
      .join(" ")
      .split(/ (?:,|or) /);
    const when = levels.map((level) => {
      if (categories ? categories.includes(level) : !Number.isNaN(Number(level))) return categories ? level : +level;
      const help = categories ? suggestion(level, categories) : "use a number.";
      throw new LacunaError(`"${columns[1]}" has no value "${level}"; ${help}`);
    });
    return [{ kind: "inapplicable", columns: columns.slice(0, 2), when, otherwise: null }];
  },
  sentence: ({ columns: [name, sayer], when }) =>
    `${name} does not apply, and stays empty, where ${sayer} is ${when.map((level) => JSON.stringify(level)).join(" or ")}`,
  tally({ columns, when }, survey): Tally {
    const [values, said] = columns.map((name) => survey.column(survey.place(name)));
    const levels = when.map((level) => levelValue(survey.data, survey.place(columns[1]), level));
    const such = values.filter((_, row) => levels.includes(said[row]));
    return { held: such.filter(Number.isNaN).length, of: such.length };
  },
  /** Who gave an answer was asked. */
  enforce(rules, sheet): void {
    for (const { columns, when, otherwise } of rules) {
      const [target, sayer] = columns.map((name) => sheet.place(name));
      const levels = when.map((level) => levelValue(sheet.data, sayer, level));
      const asked =
        otherwise === null ? Math.max(...levels) + sheet.step(sayer) : levelValue(sheet.data, sayer, otherwise);
      if (otherwise === null && sheet.data.features[sayer].categories) continue;
      for (const row of sheet.drawn[sayer]) {
        const answered = !Number.isNaN(sheet.data.values[row * sheet.width + target]);
        if (answered && sheet.isOpen(row, sayer) && levels.includes(sheet.at(row, sayer))) sheet.set(row, sayer, asked);
      }
    }
  },
};
