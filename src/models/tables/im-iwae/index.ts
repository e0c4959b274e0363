import { importanceSettings } from "../../common/importance/settings.ts";
import { passSeconds, rowSettings } from "../../common/rows/settings.ts";
import { wholeSetting } from "../../common/settings/declare.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { Model } from "../../contract.ts";
import type { ImIwaeSettings, ImIwaeState } from "./types.ts";

const paper: ImIwaeSettings = {
  maskModel: "no-self-censoring",
  maskNetwork: "linear",
  trainSteps: 10_000,
  learningRate: 1e-3,
  batch: 16,
  batchCells: 1e7,
  particles: 20,
  proposals: 10_000,
  width: 128,
  latentMost: 256,
};

const quick: ImIwaeSettings = {
  ...paper,
  trainSteps: 3000,
  learningRate: 0.004,
  batch: 32,
  batchCells: 1000,
  proposals: 500,
  width: 64,
  latentMost: 10,
};

export const imIwae: Model<ImIwaeSettings, ImIwaeState> = {
  id: "im-iwae",
  title: "IM-IWAE",
  idea: "Learns the rows and their gaps together, and favours fills that explain the gaps. It assumes that no value hides itself.",
  paper: {
    title: "Identifiable Deep Latent Variable Models for MNAR Data",
    authors: "Xie, Xue and Wang",
  },
  baseline: false,
  data: ["table"],
  tasks: ["impute", "generate"],
  diffusion: false,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    maskModel: {
      kind: "choice",
      options: [
        { value: "no-self-censoring", label: "The other columns" },
        { value: "full", label: "Every column (not-MIWAE)" },
        { value: "none", label: "Nothing (MIWAE)" },
      ],
      label: "Gaps depend on",
      hint: "The paper bars a column from explaining its own gaps. If high values hide themselves, that is wrong.",
    },
    maskNetwork: {
      kind: "choice",
      options: [
        { value: "linear", label: "Linear" },
        { value: "nonlinear", label: "One hidden layer" },
      ],
      label: "Model of the gaps",
      hint: "The hidden layer is run once for each column, so it is much slower.",
      advanced: true,
    },
    ...rowSettings,
    ...importanceSettings,
    latentMost: wholeSetting("Largest code", 1, 256, "Numbers in a row's code; never more than the columns less one."),
  },
  presets: { quick, paper },
  ablation: { label: "Self-censoring allowed (not-MIWAE)", settings: { maskModel: "full" } },
  tiny: { trainSteps: 2, batch: 4, width: 8, particles: 3, proposals: 6 },
  seconds({ task, features, askedRows, draws }, settings): number {
    const { width, trainSteps, particles, proposals, maskNetwork } = settings;
    const weights = width * (2 * width + features * (maskNetwork === "linear" ? 12 : 40 + features));
    const trained = 4 * trainSteps * particles * batchSize(settings, features);
    return passSeconds(trained + askedRows * (task === "generate" ? draws : proposals), weights);
  },
  retask: (state) => state,
  load: async () => (await import("./implementation.ts")).implementation,
};
