import {
  type DenoiserState,
  diffusionPresets,
  windowPresets,
  windowSeconds,
  windowSettings,
} from "../../common/conditional/settings.ts";
import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { sizeSettings } from "../../common/settings/network.ts";
import { tooShort } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import type { CtdSettings } from "./types.ts";

const paper: CtdSettings = {
  ...windowPresets.paper,
  ...diffusionPresets.paper,
  window: 96,
  trainSteps: 100_000,
  targetShare: 0.3,
  backbone: "ctd",
  blocks: 2,
  width: 128,
  embedding: 128,
  taps: 71,
  coarseTaps: 31,
  acrossColumns: true,
  columnEmbedding: false,
};

const quick: CtdSettings = {
  ...paper,
  ...windowPresets.quick,
  ...diffusionPresets.quick,
  trainSteps: 2400,
  learningRate: 1e-2,
  sampleSteps: 8,
  targetShare: 0,
  blocks: 1,
  width: 32,
  embedding: 32,
  taps: 15,
  coarseTaps: 11,
  columnEmbedding: true,
};

export const ctdMtsi: Model<CtdSettings, DenoiserState> = {
  id: "ctd-mtsi",
  title: "CTD-MTSI",
  idea: "Convolves along time, attends only across columns, and lets known values steer the noise by scale and shift.",
  paper: {
    title: "CTD-MTSI: CNN-Transformer Diffusion for Probabilistic Multivariate Time Series Imputation",
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute"],
  diffusion: true,
  draws: true,
  tensors: true,
  learnsGaps: true,
  categories: "one-hot",
  settings: {
    ...windowSettings,
    ...diffusionSettings,
    targetShare: numberSetting(
      "Share of targets",
      0,
      1,
      "Of the known cells, when hiding at random. 0 draws a new share for each window.",
    ),
    backbone: {
      kind: "choice",
      options: [
        { value: "ctd", label: "Convolutions and attention" },
        { value: "csdi", label: "CSDI's" },
      ],
      label: "Backbone",
      hint: "The paper's one contrast is with CSDI's network, here of the same width and depth.",
      advanced: true,
    },
    ...sizeSettings,
    blocks: { ...sizeSettings.blocks, hint: "In each of the two stages." },
    taps: wholeSetting("Long filter", 5, 255, "Rows it spans in the first stage; an odd number."),
    coarseTaps: wholeSetting("Long filter, second stage", 5, 255, "Pairs of rows it spans; an odd number."),
    acrossColumns: switchSetting("Attend across columns", "Off, no column can inform another."),
    columnEmbedding: switchSetting(
      "Tell columns apart (our extension)",
      "In the paper, the network knows a column by its values alone.",
    ),
  },
  presets: { quick, paper },
  ablation: { label: "CSDI's backbone", settings: { backbone: "csdi" } },
  tiny: {
    window: 8,
    trainSteps: 4,
    batch: 2,
    steps: 6,
    sampleSteps: 3,
    blocks: 1,
    width: 8,
    embedding: 8,
    taps: 7,
    coarseTaps: 5,
  },
  misfit(data, goal, { width, taps, coarseTaps }): string | null {
    if (width % 2 !== 0) return `CTD-MTSI halves its width, so ${width} will not do; choose an even one.`;
    const even = [taps, coarseTaps].find((count) => count % 2 === 0);
    if (even) return `CTD-MTSI centres its filters, so a length of ${even} will not do; choose an odd one.`;
    return tooShort("CTD-MTSI", data, goal);
  },
  seconds: (job, settings) => windowSeconds(job, settings, 3.2e-6 * settings.blocks * (settings.width / 32) ** 1.4),
  load: async () => (await import("./implementation.ts")).implementation,
};
