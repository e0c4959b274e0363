import { numberSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, sizeSettings, unevenHeads } from "../../common/settings/network.ts";
import { everyLevelSettings } from "../../common/settings/sampler.ts";
import { batchSize } from "../../common/settings/training.ts";
import { tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { forecastSettings } from "../common/settings.ts";
import { TITLE } from "./title.ts";
import type { MiddirSettings, MiddirState } from "./types.ts";

const paper: MiddirSettings = {
  window: 168,
  trainSteps: 26_000,
  learningRate: 1e-4,
  batch: 32,
  batchCells: 1e6,
  validation: 0.25,
  guidance: 0.01,
  neighbours: 10,
  acrossColumns: true,
  steps: 50,
  sampler: "ddpm",
  sampleSteps: 0,
  eta: 0,
  output: "noise",
  patch: 16,
  blocks: 4,
  width: 32,
  heads: 2,
  encoderBlocks: 1,
  encoderWidth: 128,
  keyWidth: 64,
  conditionDropout: 0.1,
  cases: 100_000,
};

const quick: MiddirSettings = {
  ...paper,
  window: 96,
  trainSteps: 1800,
  learningRate: 4e-3,
  batch: 16,
  batchCells: 16_000,
  validation: 0,
  guidance: 0.005,
  neighbours: 20,
  output: "velocity",
  blocks: 2,
  encoderWidth: 64,
  keyWidth: 32,
  cases: 20_000,
};

export const middir: Model<MiddirSettings, MiddirState> = {
  id: "middir",
  title: TITLE,
  idea: "Mixes columns only while reading the history, denoises each alone, and nudges every step towards what followed similar pasts.",
  paper: {
    title: "Mixed Channel Dependency Diffusion Model with Retrieval Guidance for Time Series Forecasting",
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
    guidance: {
      kind: "number",
      min: 0,
      max: 0.2,
      label: "Retrieval guidance",
      hint: "Lambda: the pull towards what followed similar pasts. It narrows the bands.",
      drawing: true,
    },
    neighbours: {
      kind: "integer",
      min: 1,
      max: 200,
      label: "Retrieved cases",
      hint: "How many similar pasts are averaged for each column.",
      drawing: true,
    },
    acrossColumns: { kind: "switch", label: "Mix columns", hint: "Off, each column's history is read by itself." },
    steps: diffusionSettings.steps,
    ...everyLevelSettings,
    output: diffusionSettings.output,
    patch: wholeSetting("Patch length", 2, 128, "Rows in a token. Neighbours overlap by half."),
    blocks: { ...sizeSettings.blocks, hint: "The denoiser's, which attend across patches." },
    width: { ...sizeSettings.width, hint: "Channels per patch." },
    heads: encoderSettings.heads,
    encoderBlocks: { ...sizeSettings.blocks, label: "Encoder blocks", hint: "Each attends across columns." },
    encoderWidth: { ...sizeSettings.width, label: "Encoder width", hint: "Channels per column." },
    keyWidth: {
      ...sizeSettings.width,
      label: "Key width",
      hint: "Of the vector that conditions a column and finds its cases.",
    },
    conditionDropout: numberSetting("History dropout", 0, 0.9, "Examples that are trained without their history."),
    cases: wholeSetting("Stored cases", 1, 1e6, "At most so many columns of training windows can be retrieved."),
  },
  presets: { quick, paper },
  formerly: { sampler: "ddpm" },
  ablation: { label: "No retrieval, no mixing", settings: { guidance: 0, acrossColumns: false } },
  tiny: {
    window: 12,
    trainSteps: 6,
    batch: 4,
    steps: 4,
    patch: 4,
    blocks: 1,
    width: 8,
    encoderWidth: 8,
    keyWidth: 8,
    neighbours: 3,
    cases: 60,
  },
  seconds({ features, horizon, askedRows, draws }, settings): number {
    const { window, patch, blocks, width, trainSteps, steps } = settings;
    const perSeries = 8e-10 * Math.max((2 * horizon) / patch - 1, 1) * blocks * width ** 2;
    const series = features * batchSize(settings, features * (window + horizon));
    return trainSteps * (5e-3 + 4 * series * perSeries) + (askedRows / horizon) * features * draws * steps * perSeries;
  },
  misfit: (data, { horizon }, settings) => unevenHeads(TITLE, settings) ?? tooShortToForecast(TITLE, data, horizon),
  load: async () => (await import("./implementation.ts")).implementation,
};
