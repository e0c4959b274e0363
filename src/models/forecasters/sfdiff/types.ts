import type { WaveSettings } from "../common/diffwave-settings.ts";

export type SfdiffSettings = WaveSettings & {
  selfGeneration: boolean;
  historyWeight: number;
  corruption: number;
  conditionDropout: number;
  guidance: number;
  sampleSteps: number;
  output: "noise" | "velocity";
  perWindow: boolean;
};
