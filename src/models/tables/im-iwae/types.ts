import type { Checkpoint } from "../../../tensor/weights.ts";
import type { ImportanceSettings } from "../../common/importance/settings.ts";
import type { ColumnBlock, Scaling } from "../../common/rows/columns.ts";
import type { RowSettings } from "../../common/rows/settings.ts";

export type ImIwaeSettings = RowSettings &
  ImportanceSettings & {
    maskModel: "no-self-censoring" | "full" | "none";
    maskNetwork: "linear" | "nonlinear";
    latentMost: number;
  };

export interface Layout {
  columns: ColumnBlock[];
  /** Per column: the first column whose gaps are exactly its own. Such columns are hidden from each other's gaps. */
  together: number[];
}

export interface ImIwaeState extends Layout {
  scaling: Scaling;
  checkpoint: Checkpoint;
}
