import { switchSetting } from "../../common/settings/declare.ts";
import type { Model } from "../../contract.ts";
import type { AutoSettings, AutoState } from "./types.ts";

export const auto: Model<AutoSettings, AutoState> = {
  id: "auto",
  title: "Auto",
  idea: "The default. A copula diffusion, joined by whichever forests and forecasters do well on your data.",
  paper: null,
  baseline: false,
  data: ["series", "table"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: true,
  draws: true,
  tensors: false,
  scale: "tested",
  retraces: true,
  anytime: true,
  categories: "native",
  settings: {
    effort: {
      kind: "number",
      min: 0.05,
      max: 10,
      label: "Effort",
      hint: "Multiplies the examples learned from, the training steps and the trees grown.",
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
  // It learns from a bounded number of examples, so only the drawing grows with a large file.
  seconds: ({ task, rows, features }, { effort, mixture }) =>
    mixture
      ? effort * (2 + (task === "generate" ? 2e-4 : 6e-4) * Math.min(rows * features, 30_000)) + 4e-5 * rows * features
      : 0,
  load: async () => (await import("./implementation.ts")).implementation,
};
