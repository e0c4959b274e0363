import {
  type DenoiserState,
  diffusionPresets,
  trunkSettings,
  windowPresets,
  windowSeconds,
  windowSettings,
} from "../../common/conditional/settings.ts";
import { switchSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, unevenHeads } from "../../common/settings/network.ts";
import { tooShort } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { perWindowSetting } from "../../forecasters/common/settings.ts";
import type { CsdiSettings } from "./types.ts";

const paper: CsdiSettings = {
  ...windowPresets.paper,
  ...diffusionPresets.paper,
  conditional: true,
  perWindow: false,
  blocks: 4,
  width: 64,
  heads: 8,
  embedding: 128,
  dropout: 0.1,
  earlySide: false,
  neighbours: 0,
};

const quick: CsdiSettings = {
  ...windowPresets.quick,
  ...diffusionPresets.quick,
  conditional: true,
  perWindow: true,
  blocks: 2,
  width: 32,
  heads: 4,
  embedding: 32,
  dropout: 0,
  earlySide: true,
  neighbours: 12,
};

export const csdi: Model<CsdiSettings, DenoiserState> = {
  id: "csdi",
  title: "CSDI",
  idea: "Diffuses only the gaps, and attends along time and across columns to the values around them.",
  paper: {
    title: "CSDI: Conditional Score-based Diffusion Models for Probabilistic Time Series Imputation",
    authors: "Tashiro, Song, Song and Ermon",
    year: 2021,
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute", "forecast"],
  diffusion: true,
  draws: true,
  tensors: true,
  learnsGaps: true,
  categories: "one-hot",
  settings: {
    ...windowSettings,
    ...diffusionSettings,
    conditional: switchSetting(
      "Condition on known cells",
      "Off, the network sees the whole window noised, and known cells are pasted in while sampling.",
    ),
    perWindow: perWindowSetting,
    ...trunkSettings,
    ...encoderSettings,
  },
  presets: { quick, paper },
  formerly: { perWindow: false },
  ablation: { label: "Unconditional", settings: { conditional: false } },
  tiny: {
    window: 8,
    trainSteps: 4,
    batch: 2,
    steps: 6,
    sampleSteps: 3,
    width: 8,
    heads: 2,
    embedding: 8,
    dropout: 0.1,
  },
  misfit: (data, goal, settings) => unevenHeads("CSDI", settings) ?? tooShort("CSDI", data, goal),
  seconds: (job, settings) => windowSeconds(job, settings, 2.7e-6 * settings.blocks * (settings.width / 32) ** 1.6),
  load: async () => (await import("./implementation.ts")).implementation,
};
