/** The last of the way out: draws that obey the rules, a point value that does too, and the cells that stay empty. */
import { completed, type Draws } from "../table/draws.ts";
import type { PointChoice } from "./choices.ts";
import { pointsOf } from "./point.ts";
import { inapplicableTest } from "./rules/inapplicable.ts";
import { Enforcer } from "./rules/obey.ts";
import type { Rulebook } from "./rules/stage.ts";
import type { Question } from "./stage.ts";

/** `drawn` is changed in place. `breaches` counts, per column, the draws that were beyond its floor or ceiling. */
export function finishDraws(
  book: Rulebook,
  question: Question,
  drawn: Draws,
  choice: PointChoice,
): { draws: Draws; breaches: number[] } {
  const { data, cells } = question;
  const enforcer = new Enforcer(book, question, { ...drawn, values: drawn.values.slice() });
  const breaches = enforcer.breaches(drawn);
  for (let draw = 0; draw < drawn.count; draw++) enforcer.enforce(drawn.values, draw, drawn.count);
  const periods = enforcer.sheet.domains.map(({ period }) => period);
  const draws = { ...drawn, ...(periods.some(Boolean) && { periods }) };
  draws.point = pointsOf(data, draws, choice);
  if (choice !== "draw") enforcer.enforce(draws.point);

  const inapplicable = inapplicableTest(book.rules, data);
  if (!inapplicable) return { draws, breaches };
  const [table, kept] = [completed(data, draws), new Set(draws.keptEmpty)];
  const keptEmpty = cells.filter((cell) => kept.has(cell) || inapplicable(cell, (other) => table[other]));
  return { draws: { ...draws, keptEmpty }, breaches };
}
