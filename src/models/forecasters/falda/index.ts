import { switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, sizeSettings, unevenHeads } from "../../common/settings/network.ts";
import { batchSize } from "../../common/settings/training.ts";
import { tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { forecastSettings, perWindowSetting } from "../common/settings.ts";
import { TITLE } from "./title.ts";
import type { FaldaSettings, FaldaState } from "./types.ts";

const paper: FaldaSettings = {
  window: 96,
  trainSteps: 10_000,
  learningRate: 1e-4,
  batch: 32,
  batchCells: 1e6,
  validation: 0.125,
  decompose: true,
  autoCuts: true,
  strongBins: 2,
  weakBins: 2,
  condition: "noise",
  perWindow: false,
  sampler: "ddim",
  sampleSteps: 10,
  eta: 1,
  recentre: false,
  width: 256,
  blocks: 2,
  heads: 8,
  dropout: 0.1,
  denoiserWidth: 128,
  denoiserBlocks: 2,
  epochSteps: 200,
  warmUpEpochs: 0,
  tuneEvery: 3,
};

const quick: FaldaSettings = {
  ...paper,
  trainSteps: 1200,
  learningRate: 2e-3,
  batchCells: 20_000,
  validation: 0.1,
  perWindow: true,
  sampleSteps: 25,
  eta: 0,
  width: 64,
  blocks: 1,
  heads: 4,
  denoiserWidth: 80,
  epochSteps: 50,
  warmUpEpochs: 1,
  tuneEvery: 10,
  autoCuts: false,
};

export const falda: Model<FaldaSettings, FaldaState> = {
  id: "falda",
  title: TITLE,
  idea: "Splits the history by Fourier amplitude, forecasts the strong and middle parts directly, and diffuses only what they miss.",
  paper: {
    title: "Effective Probabilistic Time Series Forecasting with Fourier Adaptive Noise-Separated Diffusion",
  },
  baseline: false,
  data: ["series"],
  tasks: ["forecast"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    ...forecastSettings,
    decompose: {
      kind: "switch",
      label: "Split and diffuse",
      hint: "Off, the backbone alone reads the whole history, and all draws are the same.",
    },
    autoCuts: switchSetting(
      "Cuts from the data",
      "Counts the frequencies above 20% and under 1% of the strongest. Off, the next two settings hold.",
    ),
    strongBins: wholeSetting(
      "Strong frequencies",
      0,
      512,
      "K1: they make the non-stationary part. With 0 there is none.",
    ),
    weakBins: wholeSetting("Weak frequencies", 0, 512, "K2: they make the noise part."),
    condition: {
      kind: "choice",
      options: [
        { value: "noise", label: "The noise part" },
        { value: "history", label: "The whole history" },
        { value: "none", label: "Nothing" },
      ],
      label: "The denoiser reads",
      hint: "The paper gives it the history's weakest frequencies alone.",
      advanced: true,
    },
    perWindow: perWindowSetting,
    sampler: diffusionSettings.sampler,
    sampleSteps: diffusionSettings.sampleSteps,
    eta: {
      kind: "number",
      min: 0,
      max: 1,
      label: "Fresh noise",
      hint: "DDIM's eta. With few steps, more fresh noise gives narrower bands.",
      drawing: true,
      advanced: true,
    },
    recentre: {
      kind: "switch",
      label: "Centre the draws",
      hint: "Makes their mean exactly the point forecast.",
      drawing: true,
      advanced: true,
    },
    width: wholeSetting("Width", 4, 1024, "Of the backbone's tokens and of the adapter."),
    blocks: { ...sizeSettings.blocks, hint: "The backbone's layers, which attend across columns." },
    ...encoderSettings,
    denoiserWidth: wholeSetting("Denoiser width", 4, 1024, "It is raised to the horizon, if that is longer."),
    denoiserBlocks: wholeSetting("Denoiser blocks", 1, 12, "Each splits its state into a trend and a rest."),
    epochSteps: wholeSetting("Steps per epoch", 1, 100_000, "The denoiser and the fine-tuning take turns by epochs."),
    warmUpEpochs: wholeSetting("Warm-up epochs", 0, 1000, "The first epochs train the point forecast alone."),
    tuneEvery: wholeSetting(
      "Fine-tune every",
      2,
      1000,
      "One epoch in so many tunes the point forecast to the denoiser.",
    ),
  },
  presets: { quick, paper },
  formerly: { sampler: "ddim" },
  ablation: { label: "Backbone alone", settings: { decompose: false } },
  tiny: {
    window: 12,
    trainSteps: 6,
    batch: 4,
    width: 8,
    heads: 2,
    denoiserWidth: 8,
    denoiserBlocks: 1,
    epochSteps: 1,
    sampleSteps: 3,
  },
  seconds({ features, horizon, askedRows, draws }, settings): number {
    const { window, width, blocks, denoiserBlocks, trainSteps, sampleSteps } = settings;
    const series = features * batchSize(settings, features * (window + horizon));
    const denoiser = denoiserBlocks * Math.max(settings.denoiserWidth, horizon) ** 2;
    const perSeries = 2e-10 * ((6 * blocks + 3) * width ** 2 + 9 * denoiser) + 2e-9 * (window ** 2 + horizon ** 2);
    return (
      trainSteps * (4e-3 + series * perSeries) +
      3e-10 * (askedRows / horizon) * features * draws * sampleSteps * denoiser
    );
  },
  misfit: (data, { horizon }, settings) => unevenHeads(TITLE, settings) ?? tooShortToForecast(TITLE, data, horizon),
  load: async () => (await import("./implementation.ts")).implementation,
};
