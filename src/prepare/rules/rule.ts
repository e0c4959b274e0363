/** What a rule is, and what each kind of rule must be able to do. */
import type { Passage, Question, StageContext } from "../stage.ts";
import type { Survey } from "../survey.ts";
import type { Phrase } from "./phrase.ts";
import type { Sheet } from "./sheet.ts";

/** Plain data, saved with a fit. Each kind adds its own numbers. */
export interface Rule {
  kind: string;
  columns: string[];
  /** For one of the user's own, as it was typed. */
  text?: string;
  /** The model is given its free quantity, so it cannot be taken from a fit. */
  modelled?: boolean;
}

export interface Tally {
  held: number;
  of: number;
}

export interface RuleKind<Own extends Rule = Rule> {
  kind: Own["kind"];
  /** What a tally counts. */
  counts: string;
  /** A few exceptions, such as mistyped rows or a meter's resets, do not undo it. */
  forgives?: boolean;
  /** Only what chance would not explain. `found` has the rules of the kinds before this one. */
  find(survey: Survey, found: Rule[]): Own[];
  /** Null if the phrase is not of this kind. */
  parse?(phrase: Phrase, survey: Survey): Own[] | null;
  sentence(rule: Own): string;
  tally(rule: Own, survey: Survey): Tally;
  /** Tells the sheet which values its columns can hold. */
  restrict?(rule: Own, sheet: Sheet): void;
  /** Writes the gaps that the rules settle without a model. */
  deduce?(rules: Own[], sheet: Sheet): void;
  /** Moves open cells until they obey. It is called again while any rule still moves one. */
  enforce?(rules: Own[], sheet: Sheet, round: number): void;
  /** Whether the model should be given the rule's free quantity. `others` are the rules on the same columns. */
  frees?(rule: Own, survey: Survey, context: StageContext, others: Rule[]): boolean;
  reshape?(rules: Own[], question: Question, task: StageContext["task"]): Passage;
}

/** Counts the rows in which all of the rule's columns have a value, and those of them that pass. */
export function tallyRows(rule: Rule, survey: Survey, holds: (values: number[], row: number) => boolean): Tally {
  const columns = rule.columns.map((name) => survey.column(survey.place(name)));
  const values = columns.map(() => 0);
  const tally = { held: 0, of: 0 };
  for (let row = 0; row < survey.data.rows; row++) {
    let whole = true;
    for (let at = 0; whole && at < columns.length; at++) {
      values[at] = columns[at][row];
      whole = !Number.isNaN(values[at]);
    }
    if (!whole) continue;
    tally.of++;
    if (holds(values, row)) tally.held++;
  }
  return tally;
}

/** Whether one of these kinds of rule names the column. */
export function ruled(found: Rule[], column: string, ...kinds: string[]): boolean {
  return found.some(({ kind, columns }) => kinds.includes(kind) && columns.includes(column));
}

export function shown(value: number): string {
  return String(Number(value.toPrecision(10)));
}
