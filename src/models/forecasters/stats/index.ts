import { PAPER_RULES } from "../../../diffusion/learned-schedule.ts";
import { numberSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { everyLevelSettings } from "../../common/settings/sampler.ts";
import { batchSize } from "../../common/settings/training.ts";
import { tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import type { Setting } from "../../settings.ts";
import { forecastSettings } from "../common/settings.ts";
import type { StatsSettings, StatsState } from "./types.ts";

const { weights, box } = PAPER_RULES;

const paper: StatsSettings = {
  window: 168,
  trainSteps: 6000,
  learningRate: 1e-3,
  batch: 32,
  batchCells: 1e6,
  learnSchedule: true,
  schedule: "linear",
  steps: 50,
  sampler: "ddim",
  sampleSteps: 0,
  eta: 0,
  lastBeta: 0.1,
  width: 256,
  rounds: 3,
  scheduleSteps: 70,
  validation: 0.125,
  barrierWeight: weights.barrier,
  endWeight: weights.end,
  initWeight: weights.init,
  progressWeight: weights.progress,
  smoothWeight: weights.smooth,
  objectiveWeight: weights.objective,
  betaMin: box[0],
  betaMax: box[1],
};

const quick: StatsSettings = {
  ...paper,
  window: 96,
  trainSteps: 4000,
  learningRate: 2e-3,
  batchCells: 60_000,
  steps: 20,
  width: 128,
  scheduleSteps: 50,
  validation: 0.1,
};

function weight(label: string, hint: string): Setting {
  return numberSetting(`${label} weight`, 0, 100, hint);
}

export const stats: Model<StatsSettings, StatsState> = {
  id: "stats",
  title: "StaTS",
  idea: "Learns its own noise schedule, so that the spectrum whitens at an even pace, and denoises guided by frequency.",
  paper: {
    title:
      "StaTS: Spectral Trajectory Schedule Learning for Adaptive Time Series Forecasting with Frequency Guided Denoiser",
    authors: "Zhang, Liu, Cheng, Wang, Liu and Liu",
    year: 2026,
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
    learnSchedule: { kind: "switch", label: "Learn the schedule", hint: "Off, the schedule stays as it starts." },
    schedule: {
      kind: "choice",
      options: [
        { value: "linear", label: "Linear" },
        { value: "quadratic", label: "Quadratic" },
        { value: "cosine", label: "Cosine" },
      ],
      label: "Starting schedule",
      hint: "The shape that learning starts from.",
    },
    steps: { ...diffusionSettings.steps, hint: "The fewer, the more a learned schedule matters." },
    ...everyLevelSettings,
    lastBeta: numberSetting(
      "Last starting variance",
      1e-4,
      0.999,
      "A linear or quadratic start rises to this from 0.00001.",
    ),
    width: wholeSetting("Width", 4, 1024, "Hidden units of the denoising branch."),
    rounds: wholeSetting("Rounds", 1, 20, "Turns of denoiser and schedule in the first quarter of training."),
    scheduleSteps: wholeSetting("Schedule steps", 1, 2000, "Projected-gradient steps in each round."),
    barrierWeight: weight("Barrier", "Keeps the variances away from zero."),
    endWeight: weight("End", "Asks for a white spectrum at the last step."),
    initWeight: weight("First step", "Keeps the first variance small."),
    progressWeight: weight("Progress", "Asks flatness to climb in a straight line."),
    smoothWeight: weight("Smoothness", "Keeps neighbouring variances close."),
    objectiveWeight: weight("Denoiser", "Asks for a schedule that the denoiser can undo."),
    betaMin: numberSetting("Least variance", box[0], box[1], "The lower side of the box."),
    betaMax: numberSetting("Greatest variance", box[0], box[1], "The upper side of the box."),
  },
  presets: { quick, paper },
  // The paper's control keeps a `lastBeta` of 0.1, which in few steps never reaches noise.
  ablation: { label: "Fixed linear schedule", settings: { learnSchedule: false, lastBeta: 0.5 } },
  formerly: { sampler: "ddim" },
  tiny: { window: 12, trainSteps: 6, batch: 4, steps: 4, width: 8, rounds: 1, scheduleSteps: 2 },
  seconds({ features, horizon }, settings): number {
    const { window, width, trainSteps } = settings;
    const series = features * batchSize(settings, features * (window + horizon));
    return trainSteps * (3e-3 + 3e-10 * series * (window ** 2 + width * (width + 3 * horizon)));
  },
  misfit(data, { horizon }, { betaMin, betaMax }): string | null {
    if (betaMin > betaMax)
      return `StaTS's least variance, ${betaMin}, is above its greatest, ${betaMax}; change either.`;
    return tooShortToForecast("StaTS", data, horizon);
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
