/** What the descriptors of CSDI and its relatives share. No TensorFlow.js here. */
import type { ScheduleShape } from "../../../diffusion/schedule.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { longestGroup } from "../../../table/windows.ts";
import type { Checkpoint } from "../../../tensor/weights.ts";
import type { Goal, Job } from "../../contract.ts";
import type { SettingsTable } from "../../settings.ts";
import { batchSize, type TrainingSettings, trainingSettings } from "../settings/training.ts";
import type { MaskStrategy } from "../windows/training-masks.ts";

export type WindowSettings = TrainingSettings & { window: number; masking: MaskStrategy };

export type DiffusionSettings = {
  schedule: ScheduleShape | "learned";
  steps: number;
  sampler: "ddpm" | "ddim";
  sampleSteps: number;
  output: "noise" | "velocity";
};

export type SizeSettings = { blocks: number; width: number; embedding: number };
export type TrunkSettings = SizeSettings & { earlySide: boolean; neighbours: number };
export type EncoderSettings = { heads: number; dropout: number };

/** What the shared loss, sampler and fit read. A model without a `conditional` setting is conditional. */
export type DenoiserSettings = WindowSettings & DiffusionSettings & { width: number; conditional?: boolean };

export interface WindowState {
  features: number;
  /** Rows in a window; to forecast, the rows of history alone. */
  window: number;
  checkpoint: Checkpoint;
}

export interface DenoiserState extends WindowState {
  betas: number[];
}

export const windowSettings: SettingsTable<WindowSettings> = {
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
};

export const diffusionSettings: SettingsTable<DiffusionSettings> = {
  schedule: {
    kind: "choice",
    options: [
      { value: "quadratic", label: "Quadratic" },
      { value: "linear", label: "Linear" },
      { value: "cosine", label: "Cosine" },
      { value: "learned", label: "Learned (our extension)" },
    ],
    label: "Noise schedule",
    hint: "The learned one is StaTS's scheduler, which is no part of this model's paper.",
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
};

export const sizeSettings: SettingsTable<SizeSettings> = {
  blocks: {
    kind: "integer",
    min: 1,
    max: 12,
    label: "Blocks",
    hint: "Each mixes along time, then across columns.",
    advanced: true,
  },
  width: { kind: "integer", min: 4, max: 256, label: "Width", hint: "Channels per cell.", advanced: true },
  embedding: {
    kind: "integer",
    min: 4,
    max: 256,
    label: "Embedding width",
    hint: "For the diffusion step and for time.",
    advanced: true,
  },
};

export const trunkSettings: SettingsTable<TrunkSettings> = {
  ...sizeSettings,
  earlySide: {
    kind: "switch",
    label: "Positions from the start (our extension)",
    hint: "In the paper, the first block attends without knowing times or columns.",
    advanced: true,
  },
  neighbours: {
    kind: "integer",
    min: 0,
    max: 48,
    label: "Rows beside a cell (our extension)",
    hint: "Its column's known values this near enter with each cell. In the paper, attention alone must find them.",
    advanced: true,
  },
};

export const encoderSettings: SettingsTable<EncoderSettings> = {
  heads: {
    kind: "integer",
    min: 1,
    max: 16,
    label: "Attention heads",
    hint: "They must divide the width.",
    advanced: true,
  },
  dropout: { kind: "number", min: 0, max: 0.9, label: "Dropout", hint: "In the transformer layers.", advanced: true },
};

/** CSDI's training and diffusion, which its relatives' papers take over, and what lets a short run learn. */
export const windowPresets = {
  paper: { window: 48, trainSteps: 20_000, learningRate: 1e-3, batch: 16, batchCells: 30_000, masking: "random" },
  quick: { window: 24, trainSteps: 2000, learningRate: 4e-3, batch: 8, batchCells: 1800, masking: "mix" },
} satisfies Record<string, WindowSettings>;

export const diffusionPresets = {
  paper: { schedule: "quadratic", steps: 50, sampler: "ddpm", sampleSteps: 50, output: "noise" },
  quick: { schedule: "quadratic", steps: 50, sampler: "ddim", sampleSteps: 10, output: "velocity" },
} satisfies Record<string, DiffusionSettings>;

export function tooShort(title: string, data: Dataset, { horizon }: Goal): string | null {
  const needed = horizon + 2;
  return longestGroup(data) < needed ? `${title} needs a series of at least ${needed} rows to learn from.` : null;
}

export function unevenHeads(title: string, { width, heads }: { width: number; heads: number }): string | null {
  return width % heads === 0 ? null : `${title}'s ${heads} heads do not divide its width of ${width}; change either.`;
}

/** `perCell` is the seconds that one cell takes through the network in sampling. A training step takes about four times that. */
export function windowSeconds(job: Job, settings: WindowSettings & { sampleSteps: number }, perCell: number): number {
  const cells = (settings.window + job.horizon) * job.features;
  const windows = Math.ceil(job.askedRows / (job.horizon || 0.75 * settings.window));
  const trained = settings.trainSteps * batchSize(settings, cells);
  return perCell * cells * (4 * trained + windows * job.draws * settings.sampleSteps);
}
