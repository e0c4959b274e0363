/** What an anchor gives a network: lessons to learn from, an exam on other cells, and a footing for any request. */
import type { Random } from "../../numeric/random.ts";
import type { Anchor } from "../../prepare/anchor.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { FillRequest } from "../contract.ts";
import type { AnchorState } from "./types.ts";

export const EXAM_DRAWS = 5;
/** Errors run on along a stretch, so one set of the anchor's draws is lucky or not by more than a network gains. */
export const NOISE_SETS = 4;
/** A wilder residual is cut to this, so that one outlier does not steer the training. */
export const LARGEST_RESIDUAL = 8;

/** The anchor's answer for some cells, with `noise` of [cells, draws] as residuals. */
export interface Footing extends Anchor {
  noise: Float64Array;
}

export interface Exam extends Footing {
  /** As the network is asked. */
  data: Dataset;
  cells: Int32Array;
  /** Per cell: its true residual, and the stretch or forecast that it belongs to. */
  truths: Float64Array;
  units: Int32Array;
}

export interface Course {
  base: AnchorState["base"];
  lessons: Dataset;
  exam: Exam;
}

export interface OpenBase {
  /** How the cells with values are shown to a network that learned residuals. */
  view(data: Dataset, horizon: number): Anchor;
  /** Yields the share done. */
  footing(request: FillRequest, random: Random): AsyncGenerator<number, Footing>;
}

export function unchanged({ values: { length } }: Dataset): Anchor {
  return { mean: new Float64Array(length), spread: new Float64Array(length).fill(1) };
}

export function joined(parts: ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
