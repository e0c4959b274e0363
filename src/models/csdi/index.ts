import type { ScheduleShape } from "../../diffusion/schedule.ts";
import { longestGroup } from "../../table/windows.ts";
import type { Checkpoint } from "../../tensor/weights.ts";
import type { Model } from "../contract.ts";
import type { MaskStrategy } from "../training-masks.ts";
import { type TrainingSettings, trainingSettings } from "../training-settings.ts";

export type CsdiSettings = TrainingSettings & {
  window: number;
  masking: MaskStrategy;
  conditional: boolean;
  schedule: ScheduleShape | "learned";
  steps: number;
  sampler: "ddpm" | "ddim";
  sampleSteps: number;
  blocks: number;
  width: number;
  heads: number;
  embedding: number;
  dropout: number;
  output: "noise" | "velocity";
  earlySide: boolean;
};

export interface CsdiState {
  features: number;
  /** Rows in a window; to forecast, the rows of history alone. */
  window: number;
  betas: number[];
  checkpoint: Checkpoint;
}

const paper: CsdiSettings = {
  window: 48,
  trainSteps: 20_000,
  learningRate: 1e-3,
  batch: 16,
  batchCells: 30_000,
  masking: "random",
  conditional: true,
  schedule: "quadratic",
  steps: 50,
  sampler: "ddpm",
  sampleSteps: 50,
  blocks: 4,
  width: 64,
  heads: 8,
  embedding: 128,
  dropout: 0.1,
  output: "noise",
  earlySide: false,
};

const quick: CsdiSettings = {
  ...paper,
  window: 24,
  trainSteps: 2000,
  learningRate: 4e-3,
  batch: 8,
  batchCells: 1800,
  masking: "mix",
  sampler: "ddim",
  sampleSteps: 10,
  blocks: 2,
  width: 32,
  heads: 4,
  embedding: 32,
  dropout: 0,
  output: "velocity",
  earlySide: true,
};

export const csdi: Model<CsdiSettings, CsdiState> = {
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
  categories: "one-hot",
  settings: {
    window: {
      kind: "integer",
      min: 2,
      max: 512,
      label: "Window",
      hint: "Rows seen at once; to forecast, the rows of history.",
    },
    ...trainingSettings,
    masking: {
      kind: "choice",
      options: [
        { value: "random", label: "At random" },
        { value: "historical", label: "Like the file's gaps" },
        { value: "mix", label: "Half of each" },
      ],
      label: "Training targets",
      hint: "Which known cells are hidden to learn from. A forecast always hides the horizon.",
    },
    schedule: {
      kind: "choice",
      options: [
        { value: "quadratic", label: "Quadratic" },
        { value: "linear", label: "Linear" },
        { value: "cosine", label: "Cosine" },
        { value: "learned", label: "Learned (our extension)" },
      ],
      label: "Noise schedule",
      hint: "The learned one is StaTS's scheduler, which is no part of the CSDI paper.",
    },
    steps: {
      kind: "integer",
      min: 2,
      max: 1000,
      label: "Diffusion steps",
      hint: "Noise levels between data and pure noise.",
    },
    sampler: {
      kind: "choice",
      options: [
        { value: "ddpm", label: "DDPM" },
        { value: "ddim", label: "DDIM" },
      ],
      label: "Sampler",
      hint: "DDPM adds fresh noise at each step; DDIM adds none, and needs fewer steps.",
      drawing: true,
    },
    sampleSteps: {
      kind: "integer",
      min: 1,
      max: 1000,
      label: "Sampling steps",
      hint: "Noise levels visited for a draw. Fewer are faster, and give narrower bands.",
      drawing: true,
    },
    conditional: {
      kind: "switch",
      label: "Condition on known cells",
      hint: "Off, the network sees the whole window noised, and known cells are pasted in while sampling.",
      advanced: true,
    },
    blocks: {
      kind: "integer",
      min: 1,
      max: 12,
      label: "Blocks",
      hint: "Each attends along time, then across columns.",
      advanced: true,
    },
    width: { kind: "integer", min: 4, max: 256, label: "Width", hint: "Channels per cell.", advanced: true },
    heads: {
      kind: "integer",
      min: 1,
      max: 16,
      label: "Attention heads",
      hint: "They must divide the width.",
      advanced: true,
    },
    embedding: {
      kind: "integer",
      min: 4,
      max: 256,
      label: "Embedding width",
      hint: "For the diffusion step and for time.",
      advanced: true,
    },
    dropout: { kind: "number", min: 0, max: 0.9, label: "Dropout", hint: "In the transformer layers.", advanced: true },
    output: {
      kind: "choice",
      options: [
        { value: "noise", label: "Noise" },
        { value: "velocity", label: "Velocity (our extension)" },
      ],
      label: "Network output",
      hint: "The paper predicts the noise. Velocity gives the same estimate, and is learned in fewer steps.",
      advanced: true,
    },
    earlySide: {
      kind: "switch",
      label: "Positions from the start (our extension)",
      hint: "In the paper, the first block attends without knowing times or columns.",
      advanced: true,
    },
  },
  presets: { quick, paper },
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
  misfit(data, { horizon }, { width, heads }): string | null {
    if (width % heads !== 0) return `CSDI's ${heads} heads do not divide its width of ${width}; change either.`;
    const needed = horizon + 2;
    return longestGroup(data) < needed ? `CSDI needs a series of at least ${needed} rows to learn from.` : null;
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
