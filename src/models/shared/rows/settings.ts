/** What the descriptors of table models share. No TensorFlow.js here. */
import type { Setting, SettingsTable } from "../../settings.ts";
import { type TrainingSettings, trainingSettings } from "../settings/training.ts";

export type RowSettings = TrainingSettings & { width: number };

export const rowSettings: SettingsTable<RowSettings> = {
  ...trainingSettings,
  batch: { ...trainingSettings.batch, kind: "integer", min: 1, max: 4096, hint: "Rows in each training step." },
  width: { kind: "integer", min: 4, max: 1024, label: "Width", hint: "Units in a hidden layer.", advanced: true },
};

export const blocksSetting: Setting = {
  kind: "integer",
  min: 1,
  max: 12,
  label: "Blocks",
  hint: "Residual blocks in the denoiser.",
  advanced: true,
};

/** Roughly the seconds that one core takes to pass this many rows through this many weights. Training counts thrice. */
export function passSeconds(rows: number, weights: number): number {
  return 8e-11 * rows * weights;
}
