import type { SamplerSettings } from "../../common/settings/sampler.ts";
import type { WaveSettings } from "../common/diffwave-settings.ts";

export type SfdiffSettings = WaveSettings &
  SamplerSettings & {
    selfGeneration: boolean;
    historyWeight: number;
    corruption: number;
    conditionDropout: number;
    guidance: number;
    output: "noise" | "velocity";
    perWindow: boolean;
  };
