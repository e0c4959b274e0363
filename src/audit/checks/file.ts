/** The checks that need no truth: the file's rules, its suspect values and its reading. */
import { type Choices, isOff } from "../../prepare/choices.ts";
import { suspectFindings } from "../../prepare/findings.ts";
import { codes } from "../../prepare/rules/codes.ts";
import { kindOf } from "../../prepare/rules/kinds.ts";
import type { Rule } from "../../prepare/rules/rule.ts";
import { Survey } from "../../prepare/survey.ts";
import { type Suspect, withoutSuspects } from "../../prepare/suspects/index.ts";
import type { Dataset } from "../../table/dataset.ts";
import { type Draws, drawsAt } from "../../table/draws.ts";
import { counted } from "../../table/wording.ts";
import { type Check, checked, columnWarning, fewOf, untestable, type Warning } from "./check.ts";

interface Ruled {
  data: Dataset;
  draws: Draws;
  suspects: Suspect[];
  rules: { rules: Rule[] };
}

/** Codes are looked for afresh, since a saved model may know nothing of this file's. */
function invalidCodes({ data, draws, suspects, rules }: Ruled, choices: Choices): Rule[] {
  const survey = new Survey(withoutSuspects(data, suspects));
  return codes.find(survey, rules.rules).filter(({ columns, values }) => {
    const feature = survey.place(columns[0]);
    const isInvalid = (cell: number, position: number): boolean =>
      cell % data.features.length === feature && drawsAt(draws, position).some((value) => !values.includes(value));
    const overruled = rules.rules.some((rule) => rule.text !== undefined && rule.columns.includes(columns[0]));
    return !overruled && !isOff(choices, "codes", columns) && draws.cells.some(isInvalid);
  });
}

/** `broken` are the answer's own rules that its point values break. */
export function rulesCheck(answer: Ruled, broken: Rule[], choices: Choices): Check {
  const rules = [...broken.filter(({ kind }) => kind !== "codes"), ...invalidCodes(answer, choices)];
  const sentences = rules.map((rule) => `“${kindOf(rule).sentence(rule)}”`);
  const warning: Warning = {
    kind: "broken-rule",
    text: `Some of the model's values break ${fewOf(sentences, "rules")}.`,
    columns: [...new Set(rules.flatMap(({ columns }) => columns))],
  };
  const count = answer.rules.rules.length;
  return checked(
    "rules",
    rules.length > 0 ? [warning] : [],
    count > 0 ? `The values obey ${counted(count, "rule")}.` : "No rule applies to this file.",
  );
}

export function suspectsCheck(file: Dataset, suspects: Suspect[], choices: Choices): Check {
  if (isOff(choices, "suspects", [])) return untestable("suspects", "The search for them is switched off.");
  const struck = suspectFindings(file, suspects, choices).map(({ columns: [name], cells }) => ({
    name,
    detail: counted(cells, "value"),
  }));
  return checked(
    "suspects",
    columnWarning(
      "suspects",
      struck,
      (names) => `Wild or stuck values stay in ${names}. They are not scored; refill them, or switch the finding off.`,
    ),
    "No value is wild, and no sensor is stuck.",
  );
}

/** `questions` are the reader's, still unanswered. */
export function readingCheck(questions: string[]): Check {
  return checked(
    "reading",
    questions.map((text) => ({ kind: "open-question", text, columns: [] })),
    "The reader has no open question.",
  );
}
