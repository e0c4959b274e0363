import { blocksSetting, passSeconds, rowSettings } from "../../common/rows/settings.ts";
import { switchSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, sizeSettings, unevenHeads } from "../../common/settings/network.ts";
import { everyLevelSettings } from "../../common/settings/sampler.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { Model } from "../../contract.ts";
import { completeRows } from "./derived.ts";
import type { MissDiffSettings, MissDiffState } from "./types.ts";

const paper: MissDiffSettings = {
  missingLoss: "masked",
  trainSteps: 20_000,
  learningRate: 5e-4,
  batch: 64,
  batchCells: 1e7,
  steps: 100,
  sampler: "ddpm",
  sampleSteps: 0,
  eta: 0,
  repeats: 1,
  network: "attention",
  scaling: "min-max",
  output: "noise",
  width: 64,
  blocks: 4,
  heads: 4,
  embedding: 128,
  compare: false,
};

const quick: MissDiffSettings = {
  ...paper,
  trainSteps: 2500,
  learningRate: 0.003,
  batch: 128,
  batchCells: 12_000,
  steps: 50,
  repeats: 2,
  network: "mlp",
  scaling: "z-score",
  output: "velocity",
  blocks: 2,
  heads: 2,
  embedding: 32,
  compare: true,
};

export const missDiff: Model<MissDiffSettings, MissDiffState> = {
  id: "missdiff",
  title: "MissDiff",
  idea: "Learns from every row but is scored only on known cells, so it never learns to imitate a stand-in value.",
  paper: {
    title: "MissDiff: Training Diffusion Models on Tabular Data with Missing Values",
    authors: "Ouyang, Xie, Li and Cheng",
  },
  baseline: false,
  data: ["table"],
  tasks: ["impute", "generate"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    missingLoss: {
      kind: "choice",
      options: [
        { value: "masked", label: "Leave out of the loss" },
        { value: "mean-fill", label: "Fill with the mean" },
        { value: "delete", label: "Delete their rows" },
      ],
      label: "Gaps in training",
      hint: "Leaving gaps out of the loss is the paper's idea; the others are what it replaces.",
    },
    ...rowSettings,
    steps: diffusionSettings.steps,
    ...everyLevelSettings,
    repeats: {
      kind: "integer",
      min: 1,
      max: 20,
      label: "Repeats per step",
      hint: "Above 1 (our extension), each step is noised and taken again, which ties gaps closer to known cells.",
      drawing: true,
    },
    network: {
      kind: "choice",
      options: [
        { value: "attention", label: "Attention across columns" },
        { value: "mlp", label: "Residual MLP (our extension)" },
      ],
      label: "Network",
      hint: "The authors' code attends across columns. The MLP is many times faster.",
      advanced: true,
    },
    scaling: {
      kind: "choice",
      options: [
        { value: "min-max", label: "From 0 to 1" },
        { value: "z-score", label: "Z-scores (our extension)" },
      ],
      label: "Scale of numbers",
      hint: "A gap enters the network as 0: the column's least value, or with z-scores its mean.",
      advanced: true,
    },
    output: diffusionSettings.output,
    blocks: blocksSetting,
    heads: encoderSettings.heads,
    embedding: { ...sizeSettings.embedding, hint: "For the diffusion step, in the attention network." },
    compare: switchSetting(
      "Train a mean-fill rival",
      "For the view alone: the same network, trained on rows filled with column means.",
    ),
  },
  presets: { quick, paper },
  formerly: { sampler: "ddpm" },
  ablation: { label: "Mean fill", settings: { missingLoss: "mean-fill" } },
  tiny: { trainSteps: 2, batch: 4, steps: 3, network: "attention", width: 8, blocks: 1, embedding: 8 },
  misfit(data, _goal, settings): string | null {
    if (settings.missingLoss === "delete" && completeRows(data).length === 0)
      return "Every row has a gap, so deleting them leaves nothing to learn from; set missingLoss to masked.";
    return settings.network === "attention" ? unevenHeads("MissDiff", settings) : null;
  },
  seconds(job, settings): number {
    const { width, blocks, trainSteps, compare, steps, repeats, network } = settings;
    const weights =
      width * (network === "mlp" ? 2 * blocks * width + 2 * job.features : 10 * blocks * width * job.features);
    const trained = 6 * batchSize(settings, job.features) * trainSteps * (compare ? 2 : 1);
    return passSeconds(trained + job.askedRows * job.draws * steps * repeats, weights);
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
