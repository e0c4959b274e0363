import type { DataKind } from "../../../table/dataset.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";
import type { Task } from "../../contract.ts";
import type { Indicator } from "../common/indicators.ts";
import type { Warp } from "../common/warp.ts";
import type { GaussianState } from "../gaussian/types.ts";

export type CopulaSettings = TrainingSettings & {
  network: boolean;
  width: number;
  examples: number;
  folds: number;
  dropout: number;
};

export interface CopulaState {
  /** The scale on which all the rest is measured. Empty for plain z-scores. */
  warps: (Warp | null)[];
  gaussian: GaussianState;
  indicators: Indicator[];
  layout: Layout;
  /** For filling a table, once training has begun. */
  reference: Reference | null;
  /** Null while nothing is learned, and the draws are then the Gaussian's. */
  decoder: Decoder | null;
}

/** What fixes the meaning of the network's inputs. */
export interface Layout {
  kind: DataKind;
  task: Task;
  columns: Column[];
  /** The short and the long season in rows, as far as there are any. */
  periods: number[];
}

export interface Column {
  /** How often each category was seen; empty for a number. */
  counts: number[];
  least: number;
  /** The number columns most like it. Every column lists as many, and itself where they run out. */
  alike: number[];
}

/** The rows among which a gap's kindred are sought: every `stride`th of those it learned from. */
export interface Reference {
  stride: number;
  /** Both [columns, rows]. A gap holds the anchor's mean, and its doubt is above 0. */
  values: Float32Array;
  doubts: Float32Array;
  /** A kernel's length, as a multiple of the farthest neighbour's distance, and the noise on each neighbour. */
  kernel: { reach: number; noise: number };
  /** For each column, the others by which rows are compared, and how much each counts. */
  metrics: { columns: number[]; weights: number[] }[];
}

export interface Decoder {
  /** From the inputs to the outputs. */
  sizes: number[];
  /** Per column, whether it had examples. The others keep the anchor's answer. */
  taught: boolean[];
  folds: Fold[];
}

/** One network, at the step that did best on the rows it never learned from. */
export interface Fold {
  step: number;
  weights: Float32Array;
}

/** Gaps as a learner meets them, with one entry or row for each. */
export interface Gaps {
  feature: Int32Array;
  /** What a number is measured from, and in. */
  mean: Float64Array;
  spread: Float64Array;
  /**
   * [gaps, size]. The first `guesses` of a row are other values that it might take, in spreads from the mean. If `sampled`,
   * the quantiles of like rows' values follow, less the normal's.
   */
  inputs: Float32Array;
  size: number;
  guesses: number;
  sampled: boolean;
  /** [gaps, 2, categories]: the anchor's chances, and a hint at the log of how they err. */
  chances: Float32Array;
  /** The most that any column has. */
  categories: number;
}

export interface Examples extends Gaps {
  value: Float64Array;
  /** What an error of one spread costs. */
  weight: Float32Array;
  /** The fold that holds it out, and its cell among those rehearsed. */
  fold: Uint8Array;
  cell: Int32Array;
}

/** [gaps, stride]: a number's ascending quantiles, or a category's chances. */
export interface Shapes {
  values: Float64Array;
  stride: number;
}

/** The number gaps of a trace, in z-scores. */
export interface CopulaProbe {
  gaps: ProbedGap[];
  /** The step that each network is kept at; empty if there is none. */
  steps: number[];
}

export interface ProbedGap {
  cell: number;
  mean: number;
  spread: number;
  /** In `spread`s from `mean`. */
  quantiles: number[];
  /** [frames, draws]: the Gaussian's estimate of each draw, in its own deviations. */
  scores: Float32Array;
}
