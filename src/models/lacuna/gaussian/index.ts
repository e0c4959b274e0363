import { wholeSetting } from "../../common/settings/declare.ts";
import type { Model } from "../../contract.ts";
import type { GaussianSettings, GaussianState } from "./types.ts";

const defaults: GaussianSettings = { window: 0, lambda: 0.002, rounds: 4, sampler: "exact", sampleSteps: 50 };

export const gaussian: Model<GaussianSettings, GaussianState> = {
  id: "gaussian",
  title: "Gaussian diffusion",
  idea: "Solves the linear part exactly, so it denoises with no training.",
  paper: null,
  baseline: false,
  data: ["series", "table"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: true,
  draws: true,
  tensors: false,
  categories: "one-hot",
  settings: {
    window: {
      kind: "integer",
      min: 0,
      max: 96,
      label: "Window",
      hint: "Rows whose covariance is learned. 0 chooses from the file's shape.",
    },
    lambda: {
      kind: "number",
      min: 1e-6,
      max: 1,
      label: "Shrinkage",
      hint: "Added to each variance, in z-scores. More is steadier on short files.",
    },
    rounds: wholeSetting(
      "EM rounds",
      0,
      50,
      "Rounds of refilling the gaps and refitting. A table takes four times as many.",
    ),
    sampler: {
      kind: "choice",
      options: [
        { value: "exact", label: "Exact" },
        { value: "ddpm", label: "DDPM" },
        { value: "ddim", label: "DDIM" },
      ],
      label: "Sampler",
      hint: "Its denoiser is exact, so whatever DDPM or DDIM gets wrong here is the sampler's own error.",
      drawing: true,
    },
    sampleSteps: {
      kind: "integer",
      min: 1,
      max: 50,
      label: "Sampling steps",
      hint: "How many of the 50 levels DDPM or DDIM visits.",
      drawing: true,
    },
  },
  presets: { quick: defaults, paper: defaults },
  ablation: { label: "Each row alone", settings: { window: 1 } },
  proper: ({ sampler }) => sampler === "exact",
  tiny: { rounds: 1 },
  load: async () => (await import("./implementation.ts")).implementation,
};
