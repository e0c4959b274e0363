/** The settings of a diffusion on a discrete schedule. A model takes those that it has. */
import type { ScheduleShape } from "../../../diffusion/schedule.ts";
import type { SettingsTable } from "../../settings.ts";

export type DiffusionSettings = {
  schedule: ScheduleShape | "learned";
  steps: number;
  sampler: "ddpm" | "ddim";
  sampleSteps: number;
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
  sampler: {
    kind: "choice",
    options: [
      { value: "ddpm", label: "DDPM" },
      { value: "ddim", label: "DDIM" },
    ],
    label: "Sampler",
    hint: "DDPM adds fresh noise at each step; DDIM adds none, and needs fewer steps.",
    drawing: true,
  },
  sampleSteps: {
    kind: "integer",
    min: 1,
    max: 1000,
    label: "Sampling steps",
    hint: "Noise levels visited for a draw. Fewer are faster, and give narrower bands.",
    drawing: true,
  },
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
