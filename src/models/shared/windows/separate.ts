/** What models that generate a series one window at a time have to tell the user. */
import type { FitEvent, Goal } from "../../contract.ts";

/** Their weights or noise hold a matrix of rows by rows. */
const MOST_ROWS = 1024;

export function separateWindowsNote(rows: number): FitEvent<never> {
  return {
    type: "note",
    text: `Generated rows come in separate windows of ${rows}, so the series may jump from one to the next. Raise the window for longer stretches.`,
  };
}

export function tooLong(title: string, window: number, { horizon }: Goal): string | null {
  if (window + horizon <= MOST_ROWS) return null;
  return `${title} holds at most ${MOST_ROWS} rows of history and horizon together; shorten the horizon or the window.`;
}
