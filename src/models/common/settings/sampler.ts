/** How a trained diffusion is drawn from. None of it needs another fit. */
import type { SamplerName, Sampling } from "../../../diffusion/sampler.ts";
import type { SettingsTable } from "../../settings.ts";

export type SamplerSettings = { sampler: SamplerName; sampleSteps: number; eta: number };

export const samplerSettings: SettingsTable<SamplerSettings> = {
  sampler: {
    kind: "choice",
    options: [
      { value: "ddpm", label: "DDPM" },
      { value: "ddim", label: "DDIM" },
      { value: "dpm2", label: "Second order" },
    ],
    label: "Sampler",
    hint: "DDPM adds fresh noise at each step. DDIM needs fewer steps, and the second-order DPM-Solver++ fewer still.",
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
  eta: {
    kind: "number",
    min: 0,
    max: 1,
    label: "Stochasticity",
    hint: "DDIM's eta, from no fresh noise at 0 to DDPM's at 1. The other samplers ignore it.",
    drawing: true,
  },
};

/** For a model whose paper visits every level that it was trained on. */
export const everyLevelSettings: SettingsTable<SamplerSettings> = {
  ...samplerSettings,
  sampleSteps: {
    ...samplerSettings.sampleSteps,
    kind: "integer",
    min: 0,
    max: 1000,
    hint: "Noise levels visited for a draw; 0 visits all. Fewer are faster, and give narrower bands.",
  },
};

export function samplingOf({
  sampler,
  sampleSteps,
  eta,
}: SamplerSettings): Pick<Sampling, "sampler" | "steps" | "eta"> {
  return { sampler, steps: sampleSteps || undefined, eta };
}
