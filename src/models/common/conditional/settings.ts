import type { Checkpoint } from "../../../tensor/weights.ts";
import type { Job } from "../../contract.ts";
import type { SettingsTable } from "../../settings.ts";
import { switchSetting, wholeSetting } from "../settings/declare.ts";
import type { DiffusionSettings } from "../settings/diffusion.ts";
import { type SizeSettings, sizeSettings } from "../settings/network.ts";
import { batchSize, type TrainingSettings, trainingSettings } from "../settings/training.ts";
import type { MaskStrategy } from "../windows/training-masks.ts";

export type WindowSettings = TrainingSettings & { window: number; masking: MaskStrategy };

export type TrunkSettings = SizeSettings & { earlySide: boolean; neighbours: number };

/** What the shared loss, sampler and fit read. A model without a `conditional` setting is conditional. */
export type DenoiserSettings = WindowSettings &
  DiffusionSettings & { width: number; conditional?: boolean; perWindow?: boolean };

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

export const trunkSettings: SettingsTable<TrunkSettings> = {
  ...sizeSettings,
  earlySide: switchSetting(
    "Positions from the start (our extension)",
    "In the paper, the first block attends without knowing times or columns.",
  ),
  neighbours: wholeSetting(
    "Rows beside a cell (our extension)",
    0,
    48,
    "Its column's known values this near enter with each cell. In the paper, attention alone must find them.",
  ),
};

/** CSDI's training and diffusion, which its relatives' papers take over, and what lets a short run learn. */
export const windowPresets = {
  paper: { window: 48, trainSteps: 20_000, learningRate: 1e-3, batch: 16, batchCells: 30_000, masking: "random" },
  quick: { window: 24, trainSteps: 2000, learningRate: 4e-3, batch: 8, batchCells: 1800, masking: "mix" },
} satisfies Record<string, WindowSettings>;

export const diffusionPresets = {
  paper: { schedule: "quadratic", steps: 50, sampler: "ddpm", sampleSteps: 50, eta: 0, output: "noise" },
  quick: { schedule: "quadratic", steps: 50, sampler: "ddim", sampleSteps: 10, eta: 0, output: "velocity" },
} satisfies Record<string, DiffusionSettings>;

/** `perCell` is the seconds that one cell takes through the network in sampling. A training step takes about four times that. */
export function windowSeconds(job: Job, settings: WindowSettings & { sampleSteps: number }, perCell: number): number {
  const cells = (settings.window + job.horizon) * job.features;
  const windows = Math.ceil(job.askedRows / (job.horizon || 0.75 * settings.window));
  const trained = settings.trainSteps * batchSize(settings, cells);
  return perCell * cells * (4 * trained + windows * job.draws * settings.sampleSteps);
}
