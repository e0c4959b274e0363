import type { Checkpoint } from "../../../tensor/weights.ts";
import type { Scaling } from "../../common/rows/columns.ts";
import type { RowSettings } from "../../common/rows/settings.ts";
import type { SamplerSettings } from "../../common/settings/sampler.ts";

export type MissDiffSettings = RowSettings &
  SamplerSettings & {
    missingLoss: "masked" | "mean-fill" | "delete";
    steps: number;
    repeats: number;
    network: "attention" | "mlp";
    scaling: "min-max" | "z-score";
    output: "noise" | "velocity";
    blocks: number;
    heads: number;
    embedding: number;
    compare: boolean;
  };

export interface MissDiffState {
  scaling: Scaling;
  /** Bounds the clean estimate. */
  limit: number;
  checkpoint: Checkpoint;
  /** The same network trained on mean-filled rows, which only the view uses. */
  rival: Checkpoint | null;
}
