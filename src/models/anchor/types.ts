import type { ScoredBlend } from "../../prepare/anchor.ts";
import type { GaussianState } from "../lacuna/gaussian/types.ts";
import type { Settings } from "../settings.ts";

export interface GapsBase {
  model: "gaussian";
  state: GaussianState;
}

export interface AheadBase {
  model: "ridge" | "seasonal-naive" | "last-value" | "mean" | "theta" | "ets";
  state: unknown;
  settings: Settings;
  /** The rows that the network reads, and per feature their usual deviation. */
  history: number;
  usual: number[];
  /** Both [horizon, features]: the centre and the size of its errors out of sample. */
  bias: Float64Array;
  spread: Float64Array;
  /** [paths, horizon, features]: some of those errors, as residuals. */
  paths: Float32Array;
}

export interface AnchorState {
  base: GapsBase | AheadBase;
  /** Whether the network learned residuals. If not, it learned values, which are then measured from the anchor. */
  residual: boolean;
  /** As fitted on held-out cells, with the network and without. Null during training. */
  blend: ScoredBlend | null;
  alone: ScoredBlend;
}

/** A network's own state, with its anchor beside it if it has one. */
export interface AnchoredState {
  anchor?: AnchorState;
}
