/** How one gap is described, and many are packed for the learners. */
import { clamp } from "../../../numeric/summary.ts";
import { SCORES } from "./quantiles.ts";
import type { Examples, Gaps } from "./types.ts";

export interface Reading {
  mean: number;
  spread: number;
  /** Other values that it might take. Every gap of a file has as many, and as many inputs. */
  guesses: number[];
  inputs: number[];
  /** The quantiles of like rows' values. */
  sample?: number[];
  /** For a category: the anchor's chances, and the votes of what is near it. */
  chances: number[] | null;
  votes: number[];
}

const FARTHEST_GUESS = 5;
/** Votes count beside this much of the anchor's chances. */
const PRIOR_VOTES = 0.15;

/** Near the identity for small values, and never beyond 5. What is not there reads as 0. */
export function tame(value: number): number {
  return value / (1 + Math.abs(value) / 5) || 0;
}

/** Adds each value as it is seen from the gap: in its spreads from its mean. */
export function addRelative({ mean, spread, inputs }: Reading, ...values: number[]): void {
  for (const value of values) inputs.push(tame((value - mean) / spread));
}

/** Adds the logarithm of each size over the gap's spread. */
export function addSizes({ spread, inputs }: Reading, ...sizes: number[]): void {
  for (const size of sizes) inputs.push(clamp(Math.log(0.02 + size / spread), -4, 4) || 0);
}

export function packed(cells: Int32Array, width: number, categories: number, read: (cell: number) => Reading): Gaps {
  const count = cells.length;
  const gaps: Gaps = {
    feature: cells.map((cell) => cell % width),
    mean: new Float64Array(count),
    spread: new Float64Array(count),
    inputs: new Float32Array(),
    size: 0,
    guesses: 0,
    sampled: false,
    chances: new Float32Array(2 * count * categories),
    categories,
  };
  for (let at = 0; at < count; at++) {
    const { mean, spread, guesses, sample, inputs, chances, votes } = read(cells[at]);
    if (at === 0) {
      gaps.guesses = guesses.length;
      gaps.sampled = sample !== undefined;
      gaps.size = guesses.length + (sample?.length ?? 0) + inputs.length;
      gaps.inputs = new Float32Array(count * gaps.size);
    }
    gaps.mean[at] = mean;
    gaps.spread[at] = spread;
    let into = at * gaps.size;
    for (const guess of guesses)
      gaps.inputs[into++] = clamp((guess - mean) / spread, -FARTHEST_GUESS, FARTHEST_GUESS) || 0;
    for (let level = 0; sample && level < SCORES.length; level++)
      gaps.inputs[into++] =
        (clamp((sample[level] - mean) / spread, -FARTHEST_GUESS, FARTHEST_GUESS) - SCORES[level]) / 2 || 0;
    for (let input = 0; input < inputs.length; input++) gaps.inputs[into++] = inputs[input];
    chances?.forEach((chance, category) => {
      gaps.chances[2 * at * categories + category] = chance;
      gaps.chances[(2 * at + 1) * categories + category] = Math.log(
        PRIOR_VOTES + (votes[category] ?? 0) / (chance || 1),
      );
    });
  }
  return gaps;
}

const LISTS = ["feature", "mean", "spread", "inputs", "chances", "value", "weight", "fold", "cell"] as const;

type List = Examples[(typeof LISTS)[number]];

function alike(list: List, length: number): List {
  return new (list.constructor as new (length: number) => List)(length);
}

/** Null if there are none. */
export function joinExamples(all: Examples[]): Examples | null {
  const parts = all.filter(({ value }) => value.length > 0);
  if (parts.length === 0) return null;
  const lists = LISTS.map((name) => {
    const joined = alike(
      parts[0][name],
      parts.reduce((sum, part) => sum + part[name].length, 0),
    );
    let next = 0;
    for (const part of parts) {
      joined.set(part[name], next);
      next += part[name].length;
    }
    return [name, joined];
  });
  return { ...parts[0], ...Object.fromEntries(lists) };
}

export function takeExamples(examples: Examples, rows: number[]): Examples {
  const lists = LISTS.map((name) => {
    const [list, each] = [examples[name], examples[name].length / examples.value.length];
    const taken = alike(list, rows.length * each);
    rows.forEach((row, at) => {
      if (each === 1) taken[at] = list[row];
      else if (each > 1) taken.set(list.subarray(row * each, (row + 1) * each), at * each);
    });
    return [name, taken];
  });
  return { ...examples, ...Object.fromEntries(lists) };
}
