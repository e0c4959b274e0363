/** The class labels of series. */
import { type Random, shuffle } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import type { Dataset } from "./dataset.ts";

/** One for each series; undefined where it has none. */
export type Labels = (string | undefined)[];

/** A model's answer for each series of a data set. */
export interface Classification {
  classes: string[];
  /** [series][classes] */
  probabilities: number[][];
  /** Whether the model was given the label of a series of that name. Such a series is never scored. */
  learned: boolean[];
}

export function labelsOf({ groups }: Dataset): Labels {
  return groups.map(({ label }) => label);
}

export function classesOf(labels: Labels): string[] {
  const distinct = new Set(labels.filter((label) => label !== undefined));
  return [...distinct].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

/** The series of each class. */
export function membersOf(labels: Labels): number[][] {
  return classesOf(labels).map((name) => range(labels.length).filter((series) => labels[series] === name));
}

/** This share of each class, at random. Every class keeps at least one series. */
export function pickByClass(labels: Labels, share: number, random: Random): Set<number> {
  return new Set(
    membersOf(labels).flatMap((members) =>
      shuffle(members, random).slice(0, Math.min(Math.round(share * members.length), members.length - 1)),
    ),
  );
}

/** A copy without the labels of these series, or of all. */
export function withoutLabels(data: Dataset, series?: Set<number>): Dataset {
  const groups = data.groups.map((group, at) =>
    !series || series.has(at) ? { name: group.name, start: group.start, end: group.end } : group,
  );
  return { ...data, groups };
}
