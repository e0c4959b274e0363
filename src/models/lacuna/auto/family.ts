/** What `auto` chooses among. A family is fitted once, and answers for several related candidates together. */
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";
import type { FillRequest, Goal } from "../../contract.ts";

export interface Lesson extends Goal {
  /** Z-scores, with categories as indices. */
  data: Dataset;
  /** Multiplies the work spent; 1 is the default. */
  effort: number;
  /** Whether draws are to carry the doubt of the fit. It hardly changes a single cell's, so a trial goes without. */
  proper: boolean;
}

export interface FamilyRequest extends FillRequest {
  /** Whether a candidate's draws of a column will be used. The others need not be meaningful. */
  wanted(candidate: number, feature: number): boolean;
}

/** Both generators yield the share done. */
export interface Family<State = unknown> {
  /** Stored in saved models. */
  id: string;
  candidates: string[];
  fit(lesson: Lesson, random: Random): AsyncGenerator<number, State>;
  /** One set of draws per candidate. */
  draw(state: State, request: FamilyRequest, random: Random): AsyncGenerator<number, Draws[]>;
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
