/** What models that generate a series one window at a time have to tell the user. */
import type { FitEvent } from "../../contract.ts";

export function separateWindowsNote(rows: number): FitEvent<never> {
  return {
    type: "note",
    text: `Generated rows come in separate windows of ${rows}, so the series may jump from one to the next. Raise the window for longer stretches.`,
  };
}
