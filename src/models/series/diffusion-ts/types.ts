import type { DenoiserState } from "../../common/conditional/settings.ts";
import type { SamplerSettings } from "../../common/settings/sampler.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";
import type { WindowScale } from "../../common/windows/scale.ts";

export type DiffusionTsSettings = TrainingSettings &
  SamplerSettings & {
    window: number;
    steps: number;
    guidedSteps: number;
    guidance: number;
    fluency: number;
    decompose: boolean;
    fourierLoss: boolean;
    unitRange: boolean;
    perWindow: boolean;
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
  /** If each window was scaled by its history: some of those scales, for windows with no values of their own. */
  windowScales?: WindowScale;
}

/** Per feature: z-score = offset + scale * the network's value. Its estimates are held between `low` and `high`. */
export type Scaling = Record<"offset" | "scale" | "low" | "high", number[]>;
