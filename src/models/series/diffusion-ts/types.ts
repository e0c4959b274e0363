import type { DenoiserState } from "../../common/conditional/settings.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";

export type DiffusionTsSettings = TrainingSettings & {
  window: number;
  steps: number;
  sampler: "ddpm" | "ddim";
  sampleSteps: number;
  guidedSteps: number;
  guidance: number;
  fluency: number;
  decompose: boolean;
  fourierLoss: boolean;
  unitRange: boolean;
  encoderBlocks: number;
  blocks: number;
  width: number;
  heads: number;
  expansion: number;
};

export interface DiffusionTsState extends DenoiserState {
  /** The window and the horizon together, which the weights are tied to. */
  rows: number;
  scaling: Scaling;
}

/** Per feature: z-score = offset + scale * the network's value. Its estimates are held between `low` and `high`. */
export type Scaling = Record<"offset" | "scale" | "low" | "high", number[]>;
