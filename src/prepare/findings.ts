/** What the stages make of a file, in words: for the Data view, `inspect` and a run's notes. */
import { LacunaError } from "../errors.ts";
import { suggestion } from "../suggest.ts";
import type { Dataset } from "../table/dataset.ts";
import { rowLabel } from "../table/row-label.ts";
import { counted, listed } from "../table/wording.ts";
import { type Choices, fitsColumns, idOf, isOff, NO_CHOICES } from "./choices.ts";
import { isFound } from "./rules/applied.ts";
import { kindOf, RULE_KINDS } from "./rules/kinds.ts";
import { parseRule } from "./rules/own.ts";
import { type Rule, shown } from "./rules/rule.ts";
import { findRules } from "./rules/stage.ts";
import { fitStages, type Stages } from "./stages.ts";
import { Survey } from "./survey.ts";
import { type Suspect, suspectCells, suspectsIn, withoutSuspects } from "./suspects/index.ts";

export interface Finding {
  /** What switches it off. */
  id: string;
  kind: string;
  columns: string[];
  /** One sentence without its full stop, with the evidence where there is some. */
  text: string;
  on: boolean;
}

export interface RuleFinding extends Finding {
  held: number;
  of: number;
  /** One of the user's own rules, as it was typed. */
  own?: string;
}

export interface SuspectFinding extends Finding {
  cells: number;
  /** The first stretches, by the data set's rows from 1, both ends included. */
  stretches: { kind: Suspect["kind"]; from: number; to: number; value: number }[];
}

export interface Findings {
  rules: RuleFinding[];
  suspects: SuspectFinding[];
  scales: Finding[];
}

const OTHER_KINDS = ["suspects", "log", "series-scale", "yearly", "shifts"];
const MOST_STRETCHES = 200;
const MOST_NAMED = 3;

/** A mistyped name would otherwise switch nothing off, in silence. */
export function checkChoices({ features }: Dataset, { off }: Choices): void {
  const kinds = [...RULE_KINDS.map(({ kind }) => kind), ...OTHER_KINDS];
  const names = features.map(({ name }) => name);
  for (const id of off.filter((each) => each !== "all")) {
    const [kind] = id.split(":");
    if (!kinds.includes(kind))
      throw new LacunaError(`There is no kind of rule "${kind}"; ${suggestion(kind, ["all", ...kinds])}`);
    if (!fitsColumns(id, names))
      throw new LacunaError(`"${id}" does not name modelled columns; lacuna inspect lists each rule's id.`);
  }
}

export function ruleFinding(rule: Rule, survey: Survey, choices: Choices): RuleFinding {
  const { kind, columns, text: own } = rule;
  const { held, of } = kindOf(rule).tally(rule, survey);
  const evidence = `${[held, of].map((count) => count.toLocaleString("en-US")).join(" of ")} ${kindOf(rule).counts}`;
  const on = !isFound(rule) || !isOff(choices, kind, columns);
  const text = `${kindOf(rule).sentence(rule)}: ${evidence}`;
  return { id: idOf(kind, columns), kind, columns, text, on, held, of, ...(own !== undefined && { own }) };
}

function suspectText(data: Dataset, suspects: Suspect[]): string {
  const places = suspects.slice(0, MOST_NAMED).map(({ kind, start, end, value }) => {
    const place = rowLabel(data, start).replace(/^Row/, "row");
    return kind === "wild"
      ? `${shown(value)} at ${place}`
      : `stuck at ${shown(value)} for ${counted(end - start, "row")} from ${place}`;
  });
  const more = suspects.length > MOST_NAMED ? `; and ${suspects.length - MOST_NAMED} more` : "";
  const cells = counted(suspectCells(data, suspects).length, "suspect value");
  return `${data.features[suspects[0].feature].name} has ${cells}: ${places.join("; ")}${more}`;
}

export function suspectFindings(data: Dataset, suspects: Suspect[], choices: Choices): SuspectFinding[] {
  return [...new Set(suspects.map(({ feature }) => feature))].map((feature) => {
    const own = suspects.filter((each) => each.feature === feature).sort((a, b) => a.start - b.start);
    const columns = [data.features[feature].name];
    return {
      id: idOf("suspects", columns),
      kind: "suspects",
      columns,
      text: suspectText(data, own),
      on: !isOff(choices, "suspects", columns),
      cells: suspectCells(data, own).length,
      stretches: own
        .slice(0, MOST_STRETCHES)
        .map(({ kind, start, end, value }) => ({ kind, from: start + 1, to: end, value })),
    };
  });
}

function scaleFindings({ skew = [], seriesScale = [] }: Stages, choices: Choices): Finding[] {
  const finding = (kind: string, column: string, text: string): Finding => ({
    id: idOf(kind, [column]),
    kind,
    columns: [column],
    text,
    on: !isOff(choices, kind, [column]),
  });
  return [
    ...skew.map(({ column }) => finding("log", column, `${column} is skewed, so it is modelled on a log-like scale`)),
    ...seriesScale.map(({ column }) =>
      finding(
        "series-scale",
        column,
        `${column} differs between series, so each is modelled in its own level and size`,
      ),
    ),
  ];
}

/** Everything that was found, whether it is switched on or not, and the user's own rules. */
export function findingsOf(data: Dataset, choices: Choices): Findings {
  const all = suspectsIn(data, NO_CHOICES);
  const sound = withoutSuspects(
    data,
    all.filter(({ feature }) => !isOff(choices, "suspects", [data.features[feature].name])),
  );
  const survey = new Survey(sound);
  const own = choices.own.flatMap((text) => parseRule(text, survey));
  const ruleless = choices.off.filter((id) => !/^(all|log|series-scale)\b/.test(id));
  const { stages } = fitStages(sound, {
    task: "impute",
    choices: { off: [...ruleless, "suspects"], own: choices.own },
  });
  const typed = choices.own.length > 0 || ruleless.some((id) => !id.startsWith("suspects"));
  const found = (!typed && stages.rules?.rules) || findRules(survey, NO_CHOICES);
  return {
    rules: [...found, ...own].map((rule) => ruleFinding(rule, survey, choices)),
    suspects: suspectFindings(data, all, choices),
    scales: scaleFindings(stages, choices),
  };
}

/** One note for a column, or one for them all where there are many. */
export function suspectNotes(findings: SuspectFinding[]): string[] {
  const fate =
    "stay in the file, but the model does not learn from them or lean on them. They can be refilled in the Data view, or with --refill-suspects.";
  if (findings.length <= MOST_NAMED) return findings.map(({ text }) => `${text}. Suspect values ${fate}`);
  const [cells, names] = [
    findings.reduce((sum, each) => sum + each.cells, 0),
    findings.map(({ columns }) => columns[0]),
  ];
  return [`${listed(names)} have ${counted(cells, "suspect value")}. For one, ${findings[0].text}. They ${fate}`];
}
