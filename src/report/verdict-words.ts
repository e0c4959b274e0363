/** Checks and columns' verdicts in a few words, for the app, the report and the terminal. */
import type { Check, Warning } from "../audit/checks/check.ts";
import type { ColumnVerdict } from "../audit/column-verdicts.ts";
import type { Grade } from "../audit/grade.ts";

/** One line of a list of checks or of columns. */
export interface Line {
  grade: Grade["grade"];
  status: string;
  title: string;
  text: string;
}

const CHECKS: Record<Check["status"], [Grade["grade"], string]> = {
  failed: ["doubtful", "Failed"],
  untestable: ["unproven", "Not testable"],
  passed: ["good", "Passed"],
};

const COLUMNS: Record<ColumnVerdict["status"], [Grade["grade"], string]> = {
  failed: ["doubtful", "In doubt"],
  untested: ["unproven", "Not testable"],
  tie: ["unproven", "Unclear"],
  better: ["good", "Better"],
};

const FAULTS: Partial<Record<Warning["kind"], string>> = {
  "worse-than-baseline": "It loses to that rule.",
  "narrow-bands": "Its bands are too narrow.",
  "variance-shrunk": "Its draws vary too little.",
  "shape-differs": "Its draws have the wrong shape.",
  "out-of-range": "Its draws leave its range.",
  "untested-gaps": "Its longest gap was not tested.",
  "unlike-rows": "Its gaps are in untested rows.",
  "mostly-filled": "It is mostly filled.",
  "broken-rule": "It breaks a rule.",
  suspects: "It has suspect values.",
};

function worstFirst<Item extends { status: string }>(items: Item[], order: object): Item[] {
  const place = ({ status }: Item): number => Object.keys(order).indexOf(status);
  return items.toSorted((a, b) => place(a) - place(b));
}

export function checkLines(checks: Check[]): Line[] {
  return worstFirst(checks, CHECKS).map(({ status, title, text }) => {
    const [grade, word] = CHECKS[status];
    return { grade, status: word, title: `${title}:`, text };
  });
}

export function columnLines(columns: ColumnVerdict[]): Line[] {
  return worstFirst(columns, COLUMNS).map(({ status, sentence, faults }) => {
    const [grade, word] = COLUMNS[status];
    return { grade, status: word, title: sentence, text: faults.map((kind) => FAULTS[kind]).join(" ") };
  });
}

/** As in "11 passed, 1 failed". */
export function tallyOf(lines: Line[]): string {
  return [...new Set(lines.map(({ status }) => status))]
    .map((status) => `${lines.filter((line) => line.status === status).length} ${status.toLowerCase()}`)
    .join(", ");
}
