/** What the descriptors of table models share. No TensorFlow.js here. */
import type { Setting, SettingsTable } from "../../settings.ts";
import { wholeSetting } from "../settings/declare.ts";
import { type TrainingSettings, trainingSettings } from "../settings/training.ts";

export type RowSettings = TrainingSettings & { width: number };

export const rowSettings: SettingsTable<RowSettings> = {
  ...trainingSettings,
  batch: { ...trainingSettings.batch, kind: "integer", min: 1, max: 4096, hint: "Rows in each training step." },
  width: wholeSetting("Width", 4, 1024, "Units in a hidden layer."),
};

export const blocksSetting: Setting = wholeSetting("Blocks", 1, 12, "Residual blocks in the denoiser.");

/** Roughly the seconds that one core takes to pass this many rows through this many weights. Training counts thrice. */
export function passSeconds(rows: number, weights: number): number {
  return 8e-11 * rows * weights;
}
