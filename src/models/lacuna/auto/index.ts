import { switchSetting } from "../../common/settings/declare.ts";
import type { Model } from "../../contract.ts";
import type { AutoSettings, AutoState } from "./types.ts";

export const auto: Model<AutoSettings, AutoState> = {
  id: "auto",
  title: "Auto",
  idea: "The default. Tests Gaussians, forests and regressions on your data, and mixes the best for each column.",
  paper: null,
  baseline: false,
  data: ["series", "table"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: true,
  draws: true,
  tensors: false,
  scale: "tested",
  categories: "native",
  settings: {
    effort: {
      kind: "number",
      min: 0.05,
      max: 10,
      label: "Effort",
      hint: "Multiplies the trees grown and the rows learned from.",
    },
    calibrate: {
      kind: "switch",
      label: "Calibrate",
      hint: "Adjusts the spread on held-out cells, so that 90% bands hold 90%.",
    },
    mixture: switchSetting("All candidates", "Off leaves the Gaussian alone."),
  },
  presets: {
    quick: { effort: 1, calibrate: true, mixture: true },
    paper: { effort: 3, calibrate: true, mixture: true },
  },
  ablation: { label: "Gaussian alone", settings: { mixture: false } },
  proper: () => true,
  tiny: { effort: 0.05 },
  // Its forests learn from a bounded number of rows, so only the drawing grows with a large file.
  seconds: ({ task, rows, features }, { effort, mixture }) =>
    mixture
      ? (task === "impute" ? 1.2e-3 : 3e-4) * effort * Math.min(rows * features, 35_000) + 4e-5 * rows * features
      : 0,
  load: async () => (await import("./implementation.ts")).implementation,
};
