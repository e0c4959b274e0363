import { numberSetting, wholeSetting } from "../../common/settings/declare.ts";
import { trainingSettings } from "../../common/settings/training.ts";
import type { Model } from "../../contract.ts";
import type { CopulaSettings, CopulaState } from "./types.ts";

const shared = { network: true, batch: 128, batchCells: 80_000, learningRate: 0.005, width: 64, dropout: 0.05 };

export const copula: Model<CopulaSettings, CopulaState> = {
  id: "copula",
  title: "Copula diffusion",
  idea: "The exact Gaussian ties the gaps together, and a small network gives each its own shape.",
  paper: null,
  baseline: false,
  data: ["series", "table"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: true,
  draws: true,
  tensors: false,
  retraces: true,
  anytime: true,
  categories: "native",
  settings: {
    network: { kind: "switch", label: "Network", hint: "Off leaves every gap with the Gaussian's bell." },
    ...trainingSettings,
    width: wholeSetting("Width", 4, 512, "Units in each of the two layers."),
    examples: wholeSetting("Examples", 100, 1e6, "The most known cells that are hidden to learn from."),
    folds: wholeSetting("Networks", 2, 10, "Each is tested on its own share of the rows, and they are averaged."),
    dropout: numberSetting("Dropout", 0, 0.9, "The share of inputs dropped in training."),
  },
  presets: {
    quick: { ...shared, trainSteps: 700, examples: 50_000, folds: 4 },
    paper: { ...shared, trainSteps: 1500, batch: 256, width: 128, learningRate: 0.003, examples: 80_000, folds: 4 },
  },
  ablation: { label: "No network", settings: { network: false } },
  tiny: { trainSteps: 3, batch: 16, width: 4, examples: 300, folds: 2 },
  seconds: ({ rows, askedRows, features, draws }, { network, trainSteps, width, examples, folds }) =>
    (network ? 0.003 * folds * trainSteps * (width / 128) ** 1.3 + 5e-5 * Math.min(examples, 5 * rows * features) : 0) +
    2e-6 * askedRows * features * draws,
  load: async () => (await import("./implementation.ts")).implementation,
};
