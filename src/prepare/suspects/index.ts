/** Wild values and stuck sensors. They stay in the file, but to a model they are gaps. */

import { quantileOfSorted } from "../../numeric/summary.ts";
import type { Dataset } from "../../table/dataset.ts";
import { positionFrom } from "../../table/draws.ts";
import { type Choices, isOff } from "../choices.ts";
import { type Passage, passage, type Stage } from "../stage.ts";
import { namesAmount, Survey } from "../survey.ts";
import { frozenGaps } from "./frozen.ts";
import { stuckStretches } from "./stuck.ts";
import { ordinaryOf, wildRows } from "./wild.ts";

/** Rows `start` to `end` - 1 of one column. */
export interface Suspect {
  kind: "wild" | "stuck";
  feature: number;
  start: number;
  end: number;
  value: number;
}

/** Series this long are judged each against itself, and shorter ones together. */
const OWN_ROWS = 24;
/** Values this far from both ends of all series together are common. */
const COMMON = 0.005;
const RARE_FLAG = 0.2;
const MOST_FLAGS = 20;

/** Whether a rare flag is set in the row, or another column is far out there too. */
function explainer(survey: Survey): (row: number, feature: number) => boolean {
  let tests: { feature: number; odd(value: number): boolean }[] | undefined;
  const build = (): NonNullable<typeof tests> => {
    let flags = 0;
    return [...survey.data.features.keys()].flatMap((feature) => {
      const ascending = survey.ascending(feature);
      const [low, high] = [RARE_FLAG, 1 - RARE_FLAG].map((level) => quantileOfSorted(ascending, level));
      if (low === high && flags++ < MOST_FLAGS) return [{ feature, odd: (value: number) => Math.abs(value - low) > 0 }];
      const ordinary = ordinaryOf(ascending);
      return ordinary ? [{ feature, odd: (value: number) => value < ordinary.low || value > ordinary.high }] : [];
    });
  };
  return (row, own) => {
    tests ??= build();
    return tests.some(({ feature, odd }) => feature !== own && odd(survey.column(feature)[row]));
  };
}

export function findSuspects(data: Dataset, choices: Choices): Suspect[] {
  const survey = new Survey(data);
  const explained = explainer(survey);
  const series = data.kind === "series";
  const long = series ? data.groups.filter(({ start, end }) => end - start >= OWN_ROWS) : [];
  const short = series ? data.groups.filter(({ start, end }) => end - start < OWN_ROWS) : data.groups;
  return data.features.flatMap(({ name, kind }, feature) => {
    if (kind === "category" || isOff(choices, "suspects", [name])) return [];
    const values = survey.column(feature);
    const peaky = kind === "integer" || namesAmount(survey.words(feature));
    const wildAt = (row: number): Suspect => ({ kind: "wild", feature, start: row, end: row + 1, value: values[row] });
    const own = long.flatMap(({ start, end }): Suspect[] => {
      const part = values.subarray(start, end);
      const usualElsewhere = (row: number): boolean => {
        const [low, high] = [COMMON, 1 - COMMON].map((level) => quantileOfSorted(survey.ascending(feature), level));
        return data.groups.length > 1 && part[row] >= low && part[row] <= high;
      };
      const traits = { series, peaky, explained: (row: number) => explained(start + row, feature), usualElsewhere };
      const wild = wildRows(part, traits);
      const stuck = stuckStretches(part).map(
        (run): Suspect => ({
          kind: "stuck",
          feature,
          start: start + run.start,
          end: start + run.end,
          value: run.value,
        }),
      );
      const apart = wild
        .map((row) => start + row)
        .filter((row) => !stuck.some((run) => row >= run.start && row < run.end));
      return [...apart.map(wildAt), ...stuck];
    });
    if (short.length === 0) return own;
    const traits = { series: false, pooled: series, peaky, explained: (row: number) => explained(row, feature) };
    const pooled = Int32Array.from(wildRows(values, traits, survey.ascending(feature)));
    const shared = short.flatMap(({ start, end }) => {
      const rows = pooled.subarray(positionFrom(pooled, start), positionFrom(pooled, end));
      // A series that is mostly far out is merely a large one.
      const seen = rows.length > 0 ? values.subarray(start, end).filter((value) => !Number.isNaN(value)).length : 0;
      return series && 2 * rows.length >= seen ? [] : Array.from(rows, wildAt);
    });
    return [...own, ...shared];
  });
}

/** The cells that hold the suspects' values. */
export function suspectCells({ values, features }: Dataset, suspects: Suspect[]): number[] {
  return suspects.flatMap(({ feature, start, end }) =>
    Array.from({ length: end - start }, (_, at) => (start + at) * features.length + feature).filter(
      (cell) => !Number.isNaN(values[cell]),
    ),
  );
}

export function withoutSuspects(data: Dataset, suspects: Suspect[]): Dataset {
  if (suspects.length === 0) return data;
  const values = data.values.slice();
  for (const cell of suspectCells(data, suspects)) values[cell] = Number.NaN;
  return { ...data, values };
}

/** A data set is asked about many times, for its draws and for each picture. */
const searched = new WeakMap<Float64Array, { key: string; suspects: Suspect[] }>();

export function suspectsIn(data: Dataset, choices: Choices): Suspect[] {
  const key = JSON.stringify([data.kind, choices.off]);
  if (searched.get(data.values)?.key !== key) searched.set(data.values, { key, suspects: findSuspects(data, choices) });
  return searched.get(data.values)?.suspects ?? [];
}

/** Only what is switched off is kept: a saved model looks for the suspects of each file that it is given. */
export const suspectsStage: Stage<{ off: string[] }> = {
  fit: (_data, { choices }) =>
    isOff(choices, "suspects", []) ? null : { off: choices.off.filter((id) => id.startsWith("suspects:")) },
  forward({ off }, question): Passage {
    const suspects = suspectsIn(question.data, { off, own: [] });
    if (suspects.length === 0) return { question, changed: new Map(), back: (drawn) => drawn };
    const frozen = frozenGaps(
      question,
      suspects.filter(({ kind }) => kind === "stuck"),
    );
    return passage(question, { ...question, data: withoutSuspects(question.data, suspects) }, new Map(), (table) => {
      for (const [cell, source] of frozen) table[cell] = table[source];
    });
  },
};
