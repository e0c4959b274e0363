import {
  type DenoiserState,
  diffusionPresets,
  trunkSettings,
  windowPresets,
  windowSeconds,
  windowSettings,
} from "../../common/conditional/settings.ts";
import { wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, unevenHeads } from "../../common/settings/network.ts";
import { tooShort } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import type { FadtiSettings } from "./types.ts";

const paper: FadtiSettings = {
  ...windowPresets.paper,
  ...diffusionPresets.paper,
  window: 96,
  basis: "dft",
  temporal: "attention",
  trendWindow: 24,
  frame: 0,
  blocks: 4,
  width: 64,
  heads: 8,
  embedding: 128,
  dropout: 0.1,
  earlySide: false,
  neighbours: 0,
};

const quick: FadtiSettings = {
  ...paper,
  ...windowPresets.quick,
  ...diffusionPresets.quick,
  sampleSteps: 6,
  trendWindow: 7,
  blocks: 2,
  width: 32,
  heads: 4,
  embedding: 32,
  dropout: 0,
  earlySide: true,
  neighbours: 12,
};

/** The projection's weights grow with the cube of the window: 7 million a block at this one. */
const LONGEST_WINDOW = 192;

export const fadti: Model<FadtiSettings, DenoiserState> = {
  id: "fadti",
  title: "FADTI",
  idea: "Shows each layer the spectrum of the window's trend and remainder, to carry cycles across long gaps.",
  paper: {
    title: "FADTI: Fourier and Attention Driven Diffusion for Multivariate Time Series Imputation",
    authors: "Li, Wang, Zhang, Li, Zhang, Lin and Zhang",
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
    window: { kind: "integer", min: 2, max: LONGEST_WINDOW, label: "Window", hint: "Rows seen at once." },
    basis: {
      kind: "choice",
      options: [
        { value: "dft", label: "Whole window (DFT)" },
        { value: "stft", label: "Short frames (STFT)" },
        { value: "frsst", label: "Squeezed (FrSST, our repair)" },
        { value: "none", label: "None" },
      ],
      label: "Spectral basis",
      hint: "How a hidden series becomes a picture of frequency by time. The squeezed one is slow.",
    },
    temporal: {
      kind: "choice",
      options: [
        { value: "attention", label: "Attention" },
        { value: "convolution", label: "Gated convolution" },
      ],
      label: "Layer along time",
      hint: "What follows the projection in each block.",
    },
    ...diffusionSettings,
    trendWindow: wholeSetting("Trend window", 1, 512, "Rows in the moving average that splits trend from remainder."),
    frame: wholeSetting(
      "Frame",
      0,
      512,
      "Rows in a short frame; 0 is two thirds of the window, which gives two frames.",
    ),
    ...trunkSettings,
    ...encoderSettings,
    dropout: { ...encoderSettings.dropout, hint: "In the transformer layers and on the spectral pictures." },
  },
  presets: { quick, paper },
  ablation: { label: "No Fourier projection", settings: { basis: "none" } },
  tiny: {
    window: 8,
    trainSteps: 4,
    batch: 2,
    steps: 6,
    sampleSteps: 3,
    trendWindow: 3,
    blocks: 1,
    width: 8,
    heads: 2,
    embedding: 8,
    dropout: 0.1,
  },
  misfit: (data, goal, settings) => unevenHeads("FADTI", settings) ?? tooShort("FADTI", data, goal),
  seconds(job, settings): number {
    const variant = (settings.basis === "frsst" ? 4 : 1) + (settings.temporal === "convolution" ? 1 : 0);
    return windowSeconds(job, settings, 2.7e-6 * variant * settings.blocks * (settings.width / 32) ** 1.6);
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
