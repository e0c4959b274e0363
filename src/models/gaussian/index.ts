import type { Model } from "../contract.ts";
import type { GaussianState } from "./fit.ts";

export type GaussianSettings = { window: number; lambda: number; rounds: number };

const defaults: GaussianSettings = { window: 0, lambda: 0.002, rounds: 4 };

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
    rounds: {
      kind: "integer",
      min: 0,
      max: 50,
      label: "EM rounds",
      hint: "Rounds of refilling the gaps and refitting. A table takes four times as many.",
      advanced: true,
    },
  },
  presets: { quick: defaults, paper: defaults },
  ablation: { label: "Each row alone", settings: { window: 1 } },
  tiny: { rounds: 1 },
  load: async () => (await import("./implementation.ts")).implementation,
};
