import type { Weights } from "../../../tensor/weights.ts";
import type { Scaling } from "../../common/rows/columns.ts";
import type { RowSettings } from "../../common/rows/settings.ts";

export type TdmSettings = RowSettings & {
  transform: "invertible" | "identity";
  cost: "squared" | "euclidean";
  blocks: number;
  mapRate: number;
  averaging: number;
  start: "mean" | "neighbour";
  identityStart: boolean;
  keepVolume: boolean;
};

/** The answer is the table itself, so the state keeps it. */
export interface TdmState {
  scaling: Scaling;
  /** [rows, features] in the model's scale, with 0 in the gaps. */
  values: Float32Array;
  gaps: Int32Array;
  /** The gaps' values as the fit went on. The last frame is the answer. */
  frames: Float32Array[];
  weights: Weights;
  /** The steps taken, once it has finished. */
  steps?: number;
}
