import type { DataKind } from "../../../table/dataset.ts";
import type { Checkpoint, Weights } from "../../../tensor/index.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";
import type { Indicator } from "../auto/indicators.ts";
import type { GaussianState } from "../gaussian/types.ts";

export type CopulaSettings = TrainingSettings & {
  network: boolean;
  width: number;
  examples: number;
  folds: number;
  dropout: number;
};

export interface CopulaState {
  gaussian: GaussianState;
  indicators: Indicator[];
  layout: Layout;
  /** Null while nothing is learned, and the draws are then the Gaussian's. */
  decoder: Decoder | null;
  /** Null except in a snapshot taken during training. */
  checkpoint: Checkpoint | null;
}

/** What fixes the meaning of the network's inputs. */
export interface Layout {
  kind: DataKind;
  forecasts: boolean;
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

export interface Decoder {
  inputs: number;
  width: number;
  /** Per column, whether it had examples. The others keep the Gaussian's answer. */
  taught: boolean[];
  folds: Fold[];
}

/** One network, at the step that did best on the rows it never learned from. */
export interface Fold {
  step: number;
  score: number;
  weights: Weights;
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
  quantiles: number[];
  /** [frames, draws]: the Gaussian's estimate of each draw, in its own deviations from `mean`. */
  scores: Float32Array;
}
