import type { Checkpoint } from "../../../tensor/weights.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";

export type Ls4Settings = TrainingSettings & {
  window: number;
  latent: boolean;
  latents: number;
  outputSpread: number;
  outputNoise: boolean;
  klWeight: number;
  width: number;
  blocks: number;
  widen: boolean;
  modes: number;
  shortestStep: number;
  longestStep: number;
  extraGaps: number;
  scaleByHistory: boolean;
};

export interface Ls4Shape {
  features: number;
  /** Rows in a window; to forecast, the rows of history. */
  window: number;
}

export interface Ls4State extends Ls4Shape {
  checkpoint: Checkpoint;
}
