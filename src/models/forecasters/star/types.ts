import type { Weights } from "../../../tensor/weights.ts";
import type { TokenSettings } from "../../common/settings/network.ts";
import type { ForecastSettings } from "../common/settings.ts";
import type { ForecasterState } from "../common/training.ts";

export type StarSettings = ForecastSettings &
  TokenSettings & {
    globalShape: boolean;
    augmentation: number;
    autoencoderSteps: number;
    adversarialWeight: number;
    patch: number;
    fitPatch: boolean;
  };

export interface StarState extends ForecasterState {
  patch: number;
  autoencoder: Weights;
}
