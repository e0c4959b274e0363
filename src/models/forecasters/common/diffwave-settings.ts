/** The settings of a forecaster built on DiffWave. No TensorFlow.js here. */

import { switchSetting } from "../../common/settings/declare.ts";
import { type SizeSettings, sizeSettings } from "../../common/settings/network.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { Job } from "../../contract.ts";
import type { SettingsTable } from "../../settings.ts";
import { type ForecastSettings, forecastSettings } from "./settings.ts";

export type WaveSettings = ForecastSettings & SizeSettings & { acrossColumns: boolean };

export const waveSettings: SettingsTable<WaveSettings> = {
  ...forecastSettings,
  blocks: {
    ...sizeSettings.blocks,
    kind: "integer",
    min: 1,
    max: 48,
    hint: "Gated convolutions, each reaching further.",
  },
  width: { ...sizeSettings.width, hint: "Channels per row." },
  embedding: { ...sizeSettings.embedding, hint: "For the diffusion step." },
  acrossColumns: switchSetting(
    "All columns at once",
    "Off, one network forecasts each column by itself, which is learned sooner.",
  ),
};

/** `passes` is how often a draw goes through the network. */
export function waveSeconds(job: Job, settings: WaveSettings, passes: number): number {
  const { window, width, blocks, acrossColumns, trainSteps } = settings;
  const length = window + job.horizon;
  const perExample = length * blocks * width * (4e-10 * width + 1e-8);
  const batch = batchSize(settings, length * (acrossColumns ? job.features : 1));
  const drawn = Math.ceil(job.askedRows / job.horizon) * job.draws * (acrossColumns ? 1 : job.features);
  return trainSteps * (3e-3 + 3 * batch * perExample) + drawn * passes * perExample;
}
