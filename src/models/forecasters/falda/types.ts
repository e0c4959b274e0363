import type { SamplerSettings } from "../../common/settings/sampler.ts";
import type { ForecastSettings } from "../common/settings.ts";
import type { ForecasterState } from "../common/training.ts";

export type FaldaSettings = ForecastSettings &
  SamplerSettings & {
    decompose: boolean;
    autoCuts: boolean;
    strongBins: number;
    weakBins: number;
    condition: "noise" | "history" | "none";
    perWindow: boolean;
    recentre: boolean;
    width: number;
    blocks: number;
    heads: number;
    dropout: number;
    denoiserWidth: number;
    denoiserBlocks: number;
    epochSteps: number;
    warmUpEpochs: number;
    tuneEvery: number;
  };

export interface FaldaState extends ForecasterState {
  cuts: Cuts;
}

/** K1 and K2: how many of the strongest and of the weakest bins are set apart. */
export interface Cuts {
  strong: number;
  weak: number;
}
