import { numberSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { waveSeconds, waveSettings } from "../common/diffwave-settings.ts";
import { perWindowSetting } from "../common/settings.ts";
import type { ForecasterState } from "../common/training.ts";
import { TITLE } from "./title.ts";
import type { SfdiffSettings } from "./types.ts";

const paper: SfdiffSettings = {
  window: 72,
  trainSteps: 20_000,
  learningRate: 1e-3,
  batch: 32,
  batchCells: 1e6,
  validation: 0,
  blocks: 8,
  width: 64,
  embedding: 64,
  acrossColumns: true,
  selfGeneration: true,
  historyWeight: 0.1,
  corruption: 0.5,
  conditionDropout: 0.2,
  guidance: 0.01,
  sampler: "ddpm",
  sampleSteps: 100,
  eta: 0,
  output: "noise",
  perWindow: false,
};

const quick: SfdiffSettings = {
  ...paper,
  window: 48,
  trainSteps: 1200,
  learningRate: 5e-3,
  batch: 16,
  batchCells: 1600,
  blocks: 4,
  width: 20,
  embedding: 16,
  acrossColumns: false,
  corruption: 0.2,
  sampleSteps: 30,
  output: "velocity",
  perWindow: true,
};

export const sfdiff: Model<SfdiffSettings, ForecasterState> = {
  id: "sfdiff",
  title: TITLE,
  idea: "Draws the history anew together with the future, so that the forecast leans on a cleaned past and not on its spikes.",
  paper: {
    title: "SFdiff: Diffusion Model with Self-Generation for Probabilistic Forecasting",
  },
  baseline: false,
  data: ["series"],
  tasks: ["forecast"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    ...waveSettings,
    selfGeneration: { kind: "switch", label: "Redraw the history", hint: "Off, only the horizon is diffused." },
    historyWeight: numberSetting(
      "History weight",
      0,
      1,
      "Gamma: how much a row of history counts in the loss, beside a row ahead.",
    ),
    corruption: {
      kind: "number",
      min: 0,
      max: 1,
      label: "Corrupted share",
      hint: "Rows of history that get noise in training. With none, the model learns to copy and cleans nothing.",
    },
    conditionDropout: numberSetting(
      "History dropout",
      0,
      0.9,
      "Examples that are trained without their history, which guidance needs.",
    ),
    guidance: {
      kind: "number",
      min: 0,
      max: 2,
      label: "Guidance",
      hint: "Pushes each step away from what would be drawn without the history. At 0 drawing takes half as long.",
      drawing: true,
    },
    sampler: {
      ...diffusionSettings.sampler,
      hint: "DDPM is the paper's reverse SDE here. The others follow the probability flow, in fewer steps.",
    },
    eta: diffusionSettings.eta,
    sampleSteps: {
      ...diffusionSettings.sampleSteps,
      kind: "integer",
      min: 5,
      max: 1000,
      hint: "Fewer are faster, and leave more noise.",
    },
    output: diffusionSettings.output,
    perWindow: perWindowSetting,
  },
  presets: { quick, paper },
  formerly: { sampler: "ddpm" },
  ablation: { label: "Horizon only", settings: { selfGeneration: false } },
  tiny: { window: 12, trainSteps: 6, batch: 4, blocks: 2, width: 8, embedding: 4, sampleSteps: 5 },
  seconds: (job, settings) => waveSeconds(job, settings, settings.sampleSteps * (settings.guidance > 0 ? 2 : 1)),
  misfit: (data, { horizon }) => tooShortToForecast(TITLE, data, horizon),
  load: async () => (await import("./implementation.ts")).implementation,
};
