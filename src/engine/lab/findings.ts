/** A file's rules, suspects and scales as the Data view shows them. */
import { LacunaError } from "../../errors.ts";
import { type Choices, NO_CHOICES } from "../../prepare/choices.ts";
import { type Findings, findingsOf } from "../../prepare/findings.ts";
import { parseRule } from "../../prepare/rules/own.ts";
import { Survey } from "../../prepare/survey.ts";
import { suspectCells, suspectsIn } from "../../prepare/suspects/index.ts";
import { visitValues } from "../../table/to-dataset.ts";
import type { OpenSource } from "../source.ts";

export interface FileFindings extends Findings {
  /** For each of the user's own rules, why it cannot be read in the file as it now is, or null. */
  refusals: (string | null)[];
  /** The cells of the file that are held suspect, each as row × the file's columns + column. */
  marked: Set<number>;
  /** For each of `suspects`, where its first value stands in the file. */
  firstPlaces: { row: number; column: number }[];
  /** A rule that could be typed for this file. */
  example: string;
}

export function fileFindings({ table, data }: OpenSource, choices: Choices): FileFindings {
  const survey = new Survey(data);
  const refusals = choices.own.map((text) => {
    try {
      parseRule(text, survey);
      return null;
    } catch (error) {
      if (error instanceof LacunaError) return error.message;
      throw error;
    }
  });
  const findings = findingsOf(data, { ...choices, own: choices.own.filter((_, at) => refusals[at] === null) });
  const cells = new Set(suspectCells(data, suspectsIn(data, NO_CHOICES)));
  const [marked, firstPlaces]: [Set<number>, FileFindings["firstPlaces"]] = [new Set(), []];
  if (cells.size > 0) {
    visitValues(table, ({ index: column }, row, cell) => {
      if (!cells.has(cell)) return;
      const at = findings.suspects.findIndex(({ columns }) => columns[0] === survey.name(cell % data.features.length));
      firstPlaces[at] ??= { row, column };
      if (findings.suspects[at].on) marked.add(row * table.columns.length + column);
    });
  }
  const [first, second] = data.features.filter(({ kind }) => kind !== "category").map(({ name }) => name);
  const example = second ? `${first} <= ${second}` : `${first ?? "price"} >= 0`;
  return { ...findings, refusals, marked, firstPlaces, example };
}
