/** The settings of a diffusion on a discrete schedule. A model takes those that it has. */

import type { ScheduleShape } from "../../../diffusion/schedule.ts";
import type { SettingsTable } from "../../settings.ts";
import { type SamplerSettings, samplerSettings } from "./sampler.ts";

export type DiffusionSettings = SamplerSettings & {
  schedule: ScheduleShape | "learned";
  steps: number;
  output: "noise" | "velocity";
};

export const diffusionSettings: SettingsTable<DiffusionSettings> = {
  schedule: {
    kind: "choice",
    options: [
      { value: "quadratic", label: "Quadratic" },
      { value: "linear", label: "Linear" },
      { value: "cosine", label: "Cosine" },
      { value: "learned", label: "Learned (our extension)" },
    ],
    label: "Noise schedule",
    hint: "The learned one is StaTS's scheduler, which is no part of this model's paper.",
  },
  steps: {
    kind: "integer",
    min: 2,
    max: 1000,
    label: "Diffusion steps",
    hint: "Noise levels between data and pure noise.",
  },
  ...samplerSettings,
  output: {
    kind: "choice",
    options: [
      { value: "noise", label: "Noise" },
      { value: "velocity", label: "Velocity (our extension)" },
    ],
    label: "Network output",
    hint: "The paper predicts the noise. Velocity gives the same estimate, and is learned in fewer steps.",
    advanced: true,
  },
};
