/** What every stage between the user's table and a model is. A stage knows nothing of the model behind it. */
import type { Dataset } from "../table/dataset.ts";
import type { Draws } from "../table/draws.ts";
import type { Choices } from "./choices.ts";

/** Some gaps of a data set, to be filled. */
export interface Question {
  data: Dataset;
  cells: Int32Array;
}

/** The task, the user's choices, and what the model can take. */
export interface StageContext {
  task: "impute" | "forecast" | "generate";
  choices: Choices;
  /** "literal" is defined in the file's own units, "tested" tries scales itself, and "shared" has one for many columns. */
  scale?: "literal" | "tested" | "shared";
  /** It tells series apart, so their levels must reach it. */
  classifies?: boolean;
  /** For a forecast: the columns whose values ahead are given. */
  known?: string[];
}

/** One question on its way through a stage. Features keep their places; any that are added come last. */
export interface Passage {
  question: Question;
  /** The features whose values are no longer in the units they came in, each with a word on what they now are. */
  changed: Map<number, string>;
  /**
   * From the inner table with one draw written in, to the outer one. The result is reused by the next call. `draw` is
   * -1 for the point values, where NaN stands for none.
   */
  back(drawn: Float64Array, draw: number): Float64Array;
}

export interface Stage<State = unknown> {
  /** Plain data, which is saved with the fit. Null if the stage has nothing to do. */
  fit(data: Dataset, context: StageContext): State | null;
  forward(state: State, question: Question, task: StageContext["task"]): Passage;
}

export function widened(cell: number, from: number, to: number): number {
  return from === to ? cell : Math.floor(cell / from) * to + (cell % from);
}

/** Asked cells come back as they were drawn, until `restore` writes over them. */
export function passage(
  outer: Question,
  inner: Question,
  changed: Passage["changed"] = new Map(),
  restore?: (table: Float64Array, drawn: Float64Array, draw: number) => void,
): Passage {
  const [width, innerWidth] = [outer, inner].map(({ data }) => data.features.length);
  let table: Float64Array | undefined;
  return {
    question: inner,
    changed,
    back(drawn, draw): Float64Array {
      table ??= outer.data.values.slice();
      for (const cell of outer.cells) table[cell] = drawn[widened(cell, width, innerWidth)];
      restore?.(table, drawn, draw);
      return table;
    },
  };
}

/** Each step is given the question that the one before it left. */
export function chain(question: Question, steps: ((question: Question) => Passage | null)[]): Passage {
  const passages: Passage[] = [];
  for (const step of steps) {
    const next = step(passages.at(-1)?.question ?? question);
    if (next) passages.push(next);
  }
  const changed = new Map<number, string>();
  for (const [feature, word] of passages.flatMap((each) => [...each.changed])) {
    changed.set(feature, [changed.get(feature), word].filter(Boolean).join(", "));
  }
  return {
    question: passages.at(-1)?.question ?? question,
    changed,
    back: (drawn, draw) => passages.reduceRight((table, each) => each.back(table, draw), drawn),
  };
}

/** Draws for the inner question, as draws for the outer one. */
export function drawsBack(outer: Question, { question: inner, back }: Passage, draws: Draws): Draws {
  if (inner === outer) return draws;
  const [{ cells }, { count }] = [outer, draws];
  const [width, innerWidth] = [outer, inner].map(({ data }) => data.features.length);
  const scratch = inner.data.values.slice();
  const through = (valueAt: (position: number) => number, draw: number): Float64Array => {
    for (let at = 0; at < draws.cells.length; at++) scratch[draws.cells[at]] = valueAt(at);
    return back(scratch, draw);
  };
  const values = new Float64Array(cells.length * count);
  for (let draw = 0; draw < count; draw++) {
    const table = through((at) => draws.values[at * count + draw], draw);
    for (let at = 0; at < cells.length; at++) values[at * count + draw] = table[cells[at]];
  }
  const { point, keptEmpty } = draws;
  const points = point && through((at) => point[at], -1);
  const kept = keptEmpty && new Set(keptEmpty);
  return {
    cells,
    count,
    values,
    ...(points && { point: Float64Array.from(cells, (cell) => points[cell]) }),
    ...(kept && { keptEmpty: cells.filter((cell) => kept.has(widened(cell, width, innerWidth))) }),
  };
}

/** Per feature, the rows of its asked cells, ascending. */
export function askedRows({ data, cells }: Question): number[][] {
  const rows = data.features.map((): number[] => []);
  for (const cell of cells) rows[cell % rows.length].push(Math.floor(cell / rows.length));
  return rows;
}

/** A copy in which these features hold any number. */
export function asNumbers(data: Dataset, values: Float64Array, changed: Passage["changed"]): Dataset {
  const features = data.features.map((feature, at) =>
    changed.has(at) ? { ...feature, kind: "number" as const } : feature,
  );
  return { ...data, values, features };
}

export function featureNamed({ features }: Dataset, name: string): number {
  return features.findIndex((feature) => feature.name === name);
}
