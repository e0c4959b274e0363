import type { Checkpoint } from "../../../tensor/weights.ts";
import type { Scaling } from "../../common/rows/columns.ts";
import type { RowSettings } from "../../common/rows/settings.ts";

export type LatentSettings = RowSettings & {
  space: "latent" | "data";
  imputer: "guided" | "autoencoder" | "replacement";
  guidance: number;
  steps: number;
  latentShare: number;
  latentMost: number;
  autoencoderSteps: number;
  blocks: number;
  output: "noise" | "velocity";
  compare: boolean;
};

/** A stage that has not begun, or that the settings leave out, is null. */
export interface LatentState {
  scaling: Scaling;
  autoencoder: Checkpoint | null;
  /** Brings the training codes to a deviation of 1. */
  codeScale: number;
  score: Checkpoint | null;
  /** The same diffusion in data space, which only the view uses. */
  rival: Checkpoint | null;
}
