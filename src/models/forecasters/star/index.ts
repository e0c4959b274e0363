import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { tokenSettings, unevenHeads } from "../../common/settings/network.ts";
import { batchSize } from "../../common/settings/training.ts";
import { tooLong, tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { forecastSettings } from "../common/settings.ts";
import { tokensIn } from "./scales.ts";
import type { StarSettings, StarState } from "./types.ts";

const paper: StarSettings = {
  window: 96,
  trainSteps: 10_000,
  learningRate: 1e-4,
  batch: 32,
  batchCells: 1e6,
  validation: 0.125,
  globalShape: true,
  augmentation: 0.1,
  autoencoderSteps: 2000,
  adversarialWeight: 0.01,
  patch: 12,
  fitPatch: false,
  width: 16,
  hidden: 128,
  heads: 4,
  blocks: 8,
  dropout: 0.2,
};

const quick: StarSettings = {
  ...paper,
  trainSteps: 800,
  learningRate: 1e-2,
  batchCells: 13_000,
  validation: 0.1,
  autoencoderSteps: 200,
  patch: 24,
  fitPatch: true,
  hidden: 64,
  blocks: 2,
  dropout: 0,
};

export const star: Model<StarSettings, StarState> = {
  id: "star",
  title: "STAR",
  idea: "Forecasts the overall shape first, then adds detail one scale at a time.",
  paper: {
    title: "STAR: Next-Scaled Autoregressive Model for Time Series Forecasting",
  },
  baseline: false,
  data: ["series"],
  tasks: ["forecast"],
  diffusion: false,
  draws: false,
  tensors: true,
  categories: "one-hot",
  settings: {
    ...forecastSettings,
    globalShape: {
      kind: "switch",
      label: "Global-shape forecaster",
      hint: "Off, the refiner has to find the coarsest scale too.",
    },
    augmentation: numberSetting("Own guesses", 0, 1, "The most weight that its own coarser scales get in training."),
    autoencoderSteps: wholeSetting("Autoencoder steps", 1, 1e6, "Training steps of the first stage."),
    adversarialWeight: numberSetting("Adversarial weight", 0, 1, "Asks for decoded series that pass as real."),
    patch: wholeSetting("Patch", 2, 96, "Rows in a token. Neighbours overlap by half."),
    fitPatch: switchSetting(
      "Fit the patch (our extension)",
      "Shortens it so that a short horizon still has several scales.",
    ),
    ...tokenSettings({
      hidden: "Hidden units in each transformer layer.",
      blocks: "The depth of each of the two transformers.",
    }),
  },
  presets: { quick, paper },
  ablation: { label: "No global-shape forecaster", settings: { globalShape: false } },
  tiny: { window: 8, trainSteps: 3, autoencoderSteps: 2, batch: 2, patch: 4, width: 4, hidden: 8, heads: 2, blocks: 1 },
  seconds({ features, horizon }, settings): number {
    const { window, patch, width, hidden, blocks, trainSteps, autoencoderSteps } = settings;
    const tokens =
      features * batchSize(settings, features * (window + horizon)) * 2 * tokensIn(window + horizon, patch);
    return 8e-3 * autoencoderSteps + trainSteps * blocks * (6e-3 + 1e-9 * tokens * width * (hidden + 4 * width));
  },
  misfit: (data, goal, settings) =>
    unevenHeads("STAR", settings) ??
    tooLong("STAR", settings.window, goal) ??
    tooShortToForecast("STAR", data, goal.horizon),
  load: async () => (await import("./implementation.ts")).implementation,
};
