/** The user's rulings change which gaps get a model's value, and so what the scores must speak for. */
import type { Audit } from "./audit.ts";
import { type Check, warningsIn } from "./checks/check.ts";
import { withFaults } from "./column-verdicts.ts";
import { gradeOf } from "./grade.ts";

/** The audit with some of its checks made again, and all that follows from them. */
export function regraded(audit: Audit, again: Check[]): Audit {
  const checks = audit.checks.map((check) => again.find(({ id }) => id === check.id) ?? check);
  const warnings = warningsIn(checks);
  const columns = audit.columns.map((column) => withFaults(column, warnings));
  return { ...audit, checks, warnings, columns, ...gradeOf(checks, audit.verdict.winner, columns) };
}
