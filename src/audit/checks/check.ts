/** One question that the audit asks of a result, and its answer. */

/** A reason to doubt a result, as one sentence. */
export interface Warning {
  kind:
    | "worse-than-baseline"
    | "narrow-bands"
    | "no-bands"
    | "variance-shrunk"
    | "out-of-range"
    | "shape-differs"
    | "few-cells"
    | "untested-gaps"
    | "unlike-rows"
    | "mostly-filled"
    | "broken-rule"
    | "suspects"
    | "open-question"
    | "copying"
    | "distinguishable";
  text: string;
  /** The columns it concerns; empty when it concerns all. */
  columns: string[];
}

const TITLES = {
  evidence: "Evidence",
  baseline: "Overall error",
  columns: "Error by column",
  bands: "Bands",
  spread: "Spread",
  shape: "Shape",
  range: "Range",
  "gap-length": "Length of gaps",
  "gap-rows": "Rows of gaps",
  "mostly-filled": "Share filled",
  copying: "Copying",
  distinguishable: "Realism",
  rules: "Rules and codes",
  suspects: "Suspect values",
  reading: "Reading",
};

export interface Check {
  id: keyof typeof TITLES;
  title: string;
  status: "passed" | "failed" | "untestable";
  /** What was found, or why nothing could be. */
  text: string;
  warnings: Warning[];
}

/** Fewer scored cells than this say little. */
export const FEWEST_CELLS = 30;

/** It fails if there is a warning; `passed` is what it says otherwise. */
export function checked(id: Check["id"], warnings: Warning[], passed: string): Check {
  const text = warnings.map((warning) => warning.text).join(" ");
  return { id, title: TITLES[id], status: text ? "failed" : "passed", text: text || passed, warnings };
}

export function untestable(id: Check["id"], text: string, warnings: Warning[] = []): Check {
  return { id, title: TITLES[id], status: "untestable", text, warnings };
}

export function warningsIn(checks: Check[]): Warning[] {
  return checks.flatMap(({ warnings }) => warnings);
}

/** The first few of the phrases, as a list in a sentence. */
export function fewOf(phrases: string[], noun = "columns"): string {
  const listed = phrases.length > 4 ? [...phrases.slice(0, 3), `${phrases.length - 3} more ${noun}`] : phrases;
  return new Intl.ListFormat("en-GB").format(listed);
}

/** One warning that names the columns, each with its detail, or none if there are none. */
export function columnWarning(
  kind: Warning["kind"],
  struck: { name: string; detail?: string }[],
  text: (names: string) => string,
): Warning[] {
  const phrases = struck.map(({ name, detail }) => (detail ? `${name} (${detail})` : name));
  return struck.length > 0 ? [{ kind, text: text(fewOf(phrases)), columns: struck.map(({ name }) => name) }] : [];
}
