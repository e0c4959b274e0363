/** Rules on the way in: the gaps that they settle are written, and the model is given what they leave free. */
import type { Dataset } from "../../table/dataset.ts";
import { type Choices, isOff } from "../choices.ts";
import { chain, type Passage, passage, type Stage } from "../stage.ts";
import { Survey } from "../survey.ts";
import { byKind, kindOf, RULE_KINDS } from "./kinds.ts";
import { parseRule, withOwn } from "./own.ts";
import type { Rule } from "./rule.ts";
import { Sheet } from "./sheet.ts";

export interface Rulebook {
  rules: Rule[];
  /** How each number column is written and how far it ranges, since generated rows have no values to tell that. */
  columns: { name: string; decimals: number | null; spread: number }[];
}

const MOST_ROUNDS = 8;

export function findRules(survey: Survey, choices: Choices): Rule[] {
  const found: Rule[] = [];
  for (const kind of RULE_KINDS) {
    if (isOff(choices, kind.kind, [])) continue;
    found.push(...kind.find(survey, found).filter(({ columns }) => !isOff(choices, kind.kind, columns)));
  }
  return found;
}

function rulebookOf(survey: Survey, rules: Rule[]): Rulebook {
  const columns = [...survey.places]
    .filter(([, feature]) => survey.data.features[feature].kind !== "category")
    .map(([name, feature]) => ({ name, decimals: survey.decimals(feature), spread: survey.spread(feature) || 0 }));
  return { rules, columns };
}

/** The data on a sheet that knows what each column can hold. */
export function sheetOf({ rules, columns }: Rulebook, data: Dataset): Sheet {
  const survey = new Survey(data);
  const fitted = new Map(columns.map(({ name, decimals }) => [name, decimals]));
  const tied = new Set(rules.flatMap((rule) => rule.columns));
  const decimals = data.features.map(({ name }, feature) => {
    const [before, now] = [fitted.get(name) ?? null, tied.has(name) ? survey.decimals(feature) : 0];
    return before === null || now === null ? null : Math.max(before, now);
  });
  const sheet = new Sheet(data, decimals);
  for (const rule of rules) kindOf(rule).restrict?.(rule, sheet);
  return sheet;
}

/** The sheet with every gap written that the rules settle. */
export function deduced(book: Rulebook, data: Dataset): Sheet {
  const sheet = sheetOf(book, data);
  for (let [round, moves] = [0, -1]; round < MOST_ROUNDS && moves < sheet.moves; round++) {
    moves = sheet.moves;
    for (const [kind, own] of byKind(book.rules)) kind.deduce?.(own, sheet);
  }
  return sheet;
}

export const rulesStage: Stage<Rulebook> = {
  fit(data, context): Rulebook {
    const survey = new Survey(data);
    const own = context.choices.own.flatMap((text) => parseRule(text, survey));
    const book = rulebookOf(survey, withOwn(findRules(survey, context.choices), own));
    const freeing = book.rules.filter((rule) => kindOf(rule).frees);
    if (freeing.length === 0) return book;
    const known = new Survey({ ...data, values: deduced(book, data).values });
    for (const rule of freeing) {
      const others = book.rules.filter(
        (other) => other !== rule && other.columns.some((name) => rule.columns.includes(name)),
      );
      if (!others.some(({ modelled }) => modelled) && kindOf(rule).frees?.(rule, known, context, others))
        rule.modelled = true;
    }
    return book;
  },
  forward(book, question, task): Passage {
    return chain(question, [
      (outer) => {
        if (!book.rules.some((rule) => kindOf(rule).deduce)) return null;
        const { values } = deduced(book, outer.data);
        const isGap = (cell: number): boolean => Number.isNaN(outer.data.values[cell]);
        // A forecaster or a generator is built to be asked for whole rows.
        if (task !== "impute") for (const cell of outer.cells) values[cell] = outer.data.values[cell];
        const cells = outer.cells.filter((cell) => !isGap(cell) || Number.isNaN(values[cell]));
        return passage(outer, { data: { ...outer.data, values }, cells });
      },
      ...byKind(book.rules.filter(({ modelled }) => modelled)).map(
        ([kind, own]) =>
          (outer: typeof question) =>
            kind.reshape?.(own, outer, task) ?? null,
      ),
    ]);
  },
};
