import type { Checkpoint } from "../../../tensor/weights.ts";
import type { ImportanceSettings } from "../../common/importance/settings.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";

export type SupnotMiwaeSettings = TrainingSettings &
  ImportanceSettings & {
    obsDropout: number;
    mnar: boolean;
    window: number;
    redraws: number;
    validation: number;
    width: number;
    latents: number;
    blocks: number;
    heads: number;
    priorLength: number;
    priorJitter: number;
    decayStart: number;
  };

export interface SupnotMiwaeState {
  features: number;
  window: number;
  /** Empty when it was fitted without labels. */
  classes: string[];
  /** Each class's share of the labels, which balanced batches hide from the classifier. */
  shares: number[];
  /** The names of the series whose labels it was given. */
  learned: string[];
  checkpoint: Checkpoint;
}
