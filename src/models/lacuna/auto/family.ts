/** What `auto` chooses among. A family is fitted once, and answers for several related candidates together. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import type { Crew } from "../../chore.ts";
import type { FillRequest, FitEvent, Goal } from "../../contract.ts";

export interface Lesson extends Goal {
  /** Z-scores, with categories as indices. */
  data: Dataset;
  /** Multiplies the work spent; 1 is the default. */
  effort: number;
}

/** For a family that shares out its own work, and has losses to show. */
export interface Company {
  crew: Crew;
  news: FitEvent<never>[];
}

export interface FamilyRequest extends FillRequest {
  /** Whether a candidate's draws of a column will be used. The others need not be meaningful. */
  wanted(candidate: number, feature: number): boolean;
}

export interface Drawer<State = unknown> {
  /** Stored in saved models. */
  id: string;
  candidates: string[];
  /** One set of draws per candidate. Yields the share done. */
  draw(state: State, request: FamilyRequest, random: Random): AsyncGenerator<number, Draws[]>;
}

export interface Family<State = unknown> extends Drawer<State> {
  /** Whether it needs `company`. The others may be fitted on any thread. */
  sociable?: boolean;
  /** Yields the share done. */
  fit(lesson: Lesson, random: Random, company?: Company): AsyncGenerator<number, State>;
}

export function blankDraws({ cells, draws: count }: FillRequest): Required<Pick<Draws, "point">> & Draws {
  return {
    cells,
    count,
    values: new Float64Array(cells.length * count),
    point: new Float64Array(cells.length).fill(Number.NaN),
  };
}

/** Takes one draw of every cell from a completed table. */
export function writeDraw(draws: Draws, draw: number, completed: Float64Array): void {
  draws.cells.forEach((cell, position) => {
    draws.values[position * draws.count + draw] = completed[cell];
  });
}
