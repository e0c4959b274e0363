import type { Checkpoint } from "../../../tensor/weights.ts";
import type { ColumnBlock, Extent } from "../../common/rows/columns.ts";
import type { RowSettings } from "../../common/rows/settings.ts";

export type DiffJointSettings = RowSettings & {
  keepEmpty: boolean;
  candidates: "all" | "categories" | "numbers";
  flagRule: FlagRule;
  rounds: number;
  samples: number;
  steps: number;
  topNoise: number;
  repeats: number;
  trainRows: number;
};

export interface DiffJointState {
  layout: JointLayout;
  /** The round that `checkpoint` belongs to, from 0. */
  round: number;
  checkpoint: Checkpoint;
  /** Per column, from the last relabelling: the scatter above which a gap is flagged, or null if none is. */
  thresholds: (number | null)[];
  /** The values and flags that this round trains on, to resume from. Null once the fit has ended. */
  training: Float32Array | null;
}

export type FlagRule = "or" | "uncertainty" | "vote" | "and";

export interface JointLayout {
  columns: JointColumn[];
  /** One for each coordinate of the values. */
  extents: Extent[];
}

export interface JointColumn extends ColumnBlock {
  candidate: boolean;
  /** The z-scores that a discrete column of numbers can take. */
  levels: number[] | null;
}
