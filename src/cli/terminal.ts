/** The command as the caller of a task: options are spelled as flags, and notes go to standard error once each. */
import type { Caller } from "../library/caller.ts";
import { noteText, questionText } from "./read-flags.ts";
import { withProgress } from "./report-progress.ts";

export interface Terminal extends Caller {
  say(note: string): void;
}

const FLAGS: Record<string, string> = {
  settings: "set",
  "read.fill": "fill",
  "read.labelColumn": "label",
  "read.idColumns": "id",
};

export function terminalOf(quiet = false): Terminal {
  const said = new Set<string>();
  const say = (note: string): void => {
    if (!quiet && !said.has(note)) console.error(noteText(note));
    said.add(note);
  };
  return {
    say,
    spell: (option, example = "") =>
      `--${FLAGS[option] ?? option.replace(/[A-Z]/g, "-$&").toLowerCase()} ${example}`.trimEnd(),
    ask: questionText,
    onRead: ({ notes, questions }) => [...notes, ...questions.map(questionText)].forEach(say),
    finish: (run) => withProgress(run, say, quiet),
  };
}
