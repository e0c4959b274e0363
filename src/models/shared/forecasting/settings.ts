/** What the descriptors of trained forecasters share. */
import type { Dataset } from "../../../table/dataset.ts";
import { longestGroup } from "../../../table/windows.ts";
import type { Setting, SettingsTable } from "../../settings.ts";
import { type TrainingSettings, trainingSettings } from "../settings/training.ts";

export type ForecastSettings = TrainingSettings & { window: number; validation: number };

export const forecastSettings: SettingsTable<ForecastSettings> = {
  window: {
    kind: "integer",
    min: 2,
    max: 1024,
    label: "History",
    hint: "Rows that a forecast reads. A short file gets fewer.",
  },
  ...trainingSettings,
  validation: {
    kind: "number",
    min: 0,
    max: 0.5,
    label: "Validation share",
    hint: "The last rows, kept out of training to choose the best weights.",
    advanced: true,
  },
};

export const perWindowSetting: Setting = {
  kind: "switch",
  label: "Scale each window (our extension)",
  hint: "By its own history, so that a series may drift beyond the levels seen in training.",
  advanced: true,
};

/** The misfit of a series that is too short to learn the horizon from. */
export function tooShort(title: string, data: Dataset, horizon: number): string | null {
  const needed = horizon + 4;
  if (longestGroup(data) >= needed) return null;
  return `${title} needs a series of at least ${needed} rows to learn a horizon of ${horizon}; shorten the horizon.`;
}
