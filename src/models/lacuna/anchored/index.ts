import { wholeSetting } from "../../common/settings/declare.ts";
import { trainingSettings } from "../../common/settings/training.ts";
import type { Model } from "../../contract.ts";
import type { AnchoredSettings, AnchoredState } from "./types.ts";

const shared = { network: true, batch: 32, batchCells: 24_000, learningRate: 0.002, width: 64, drawSteps: 16 };

export const anchored: Model<AnchoredSettings, AnchoredState> = {
  id: "anchored",
  title: "Anchored diffusion",
  idea: "Starts from the exact Gaussian, and learns only how the data depart from it.",
  paper: null,
  baseline: false,
  data: ["series", "table"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    network: { kind: "switch", label: "Network", hint: "Off leaves it untrained, which is the Gaussian." },
    ...trainingSettings,
    width: {
      kind: "integer",
      min: 4,
      max: 256,
      label: "Width",
      hint: "Channels in each layer; a table's network has four times as many.",
    },
    copies: wholeSetting("Masks", 1, 200, "The most ways of hiding cells that it trains on."),
    drawSteps: {
      kind: "integer",
      min: 1,
      max: 200,
      label: "Drawing steps",
      hint: "Euler steps from the Gaussian's draw to the result.",
      drawing: true,
    },
  },
  presets: { quick: { ...shared, trainSteps: 800, copies: 24 }, paper: { ...shared, trainSteps: 3000, copies: 60 } },
  ablation: { label: "No network", settings: { network: false } },
  tiny: { trainSteps: 3, batch: 2, width: 4, copies: 1, drawSteps: 2 },
  seconds: ({ askedRows, features, draws }, { network, trainSteps, width, drawSteps }) =>
    (network ? 0.025 * trainSteps * (width / 64) ** 1.6 : 0) +
    3e-6 * askedRows * draws * drawSteps * Math.sqrt(features / 7),
  load: async () => (await import("./implementation.ts")).implementation,
};
