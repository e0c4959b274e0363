/** A survey stamps each response, yet one respondent does not follow on from another. */
import type { Column, Structure } from "../table.ts";
import { usualPause } from "../time/numbers.ts";
import { isNamed } from "./names.ts";

const question = /\?|^Q\d+(?:[_.]\w+)*$|^(?:how|what|which|please|do you|are you|have you)\b/i;

export function isSurvey(columns: Column[], { time, ids }: Structure): boolean {
  if (!time?.calendar) return false;
  const respondent = columns.find(({ name }) => isNamed("respondent", name));
  const questions = columns.filter(({ name }) => question.test(name)).length;
  // A diary asks the same people again.
  if (ids.some((id) => !isNamed("collector", id.name)) && (!respondent || ids.includes(respondent))) return false;
  if (!respondent && questions < 2) return false;
  const stamps = time.stamps.subarray(0, 2000).toSorted();
  return usualPause(stamps).share < 0.4 || (respondent !== undefined && questions > 0);
}
