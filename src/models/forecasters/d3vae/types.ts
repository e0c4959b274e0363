import type { ForecastSettings } from "../common/settings.ts";

export type D3vaeSettings = ForecastSettings & {
  coupledDiffusion: boolean;
  steps: number;
  lastBeta: number;
  targetRate: number;
  energy: boolean;
  energyWidth: number;
  jumpSize: number;
  likelihoodWeight: number;
  scoreWeight: number;
  correlationWeight: number;
  embedding: number;
  hidden: number;
  recurrentLayers: number;
  width: number;
  encoderBlocks: number;
  blocks: number;
  expansion: number;
  factors: number;
  scaleByHistory: boolean;
  mixTime: boolean;
};
