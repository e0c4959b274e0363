import { numberSetting, switchSetting } from "../../common/settings/declare.ts";
import { type TrainingSettings, trainingSettings } from "../../common/settings/training.ts";
import type { Setting, SettingsTable } from "../../settings.ts";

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
  validation: numberSetting(
    "Validation share",
    0,
    0.5,
    "The last rows, kept out of training to choose the best weights.",
  ),
};

export const perWindowSetting: Setting = switchSetting(
  "Scale each window (our extension)",
  "To forecast, by its own history, so that a series may drift beyond the levels seen in training.",
);
