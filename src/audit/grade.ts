/** The verdict's colour, and its few words. */
import { type Check, warningsIn } from "./checks/check.ts";
import type { ColumnVerdict } from "./column-verdicts.ts";
import type { Verdict } from "./verdict.ts";

export interface Grade {
  /** Green, red, and grey for a result that has shown neither a fault nor its worth. */
  grade: "good" | "doubtful" | "unproven";
  headline: string;
}

export const UNCHECKED: Grade = { grade: "unproven", headline: "Not checked against any truth" };

/** Generated rows have no `winner` and no `columns`. */
export function gradeOf(checks: Check[], winner?: Verdict["winner"], columns: ColumnVerdict[] = []): Grade {
  if (winner === "baseline") return { grade: "doubtful", headline: "The baseline did better" };
  const faults = warningsIn(checks.filter(({ status }) => status === "failed"));
  if (faults.length > 0) {
    const failed = columns.filter(({ status }) => status === "failed").length;
    const confined = failed < columns.length && faults.every((fault) => fault.columns.length > 0);
    const share = confined && failed > 0 ? ` in ${failed} of ${columns.length} columns` : "";
    return { grade: "doubtful", headline: `Use with care${share}` };
  }
  if (winner === null) return UNCHECKED;
  const open = checks.filter(({ status }) => status === "untestable");
  if (open.some(({ id }) => id === "evidence")) return { grade: "unproven", headline: "Too little was tested to tell" };
  if (winner === "tie") return { grade: "unproven", headline: "No clear gain on the baseline" };
  return { grade: "good", headline: `It passed every check${open.length > 0 ? " that could be made" : ""}` };
}
