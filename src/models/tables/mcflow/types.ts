import type { Weights } from "../../../tensor/weights.ts";
import type { ColumnBlock, Extent, Scaling } from "../../common/rows/columns.ts";
import type { RowSettings } from "../../common/rows/settings.ts";

export type McFlowSettings = Omit<RowSettings, "trainSteps"> & {
  alternate: boolean;
  epochs: number;
  epochSteps: number;
  lambda: number;
  blocks: number;
  scaling: "min-max" | "z-score";
  identityStart: boolean;
  cooling: boolean;
  repeats: number;
};

/** What is kept of each column, in the model's scale. */
export interface Marginals {
  scaling: Scaling;
  bounds: Extent[];
  /** The observed values in ascending order; of a category, their indices. */
  columns: { block: ColumnBlock; values: Float32Array }[];
}

/** A saved pair of networks. */
export interface Stage {
  step: number;
  /** For each block, the columns in the order that is cut in half. */
  orders: number[][];
  flow: Weights;
  latent: Weights;
}

export interface McFlowState {
  marginals: Marginals;
  stages: Stage[];
}
