import { windowSettings } from "../../common/conditional/settings.ts";
import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { batchSize, trainingSettings } from "../../common/settings/training.ts";
import { tooLong, tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import type { Ls4Settings, Ls4State } from "./types.ts";

const paper: Ls4Settings = {
  window: 128,
  trainSteps: 7000,
  learningRate: 1e-3,
  batch: 64,
  batchCells: 1e6,
  latent: true,
  latents: 5,
  outputSpread: 0.1,
  outputNoise: true,
  klWeight: 1,
  width: 64,
  blocks: 4,
  widen: true,
  modes: 32,
  shortestStep: 0.001,
  longestStep: 0.1,
  extraGaps: 0.2,
  scaleByHistory: false,
};

const quick: Ls4Settings = {
  ...paper,
  window: 48,
  trainSteps: 750,
  learningRate: 1e-2,
  batch: 16,
  batchCells: 800,
  latents: 8,
  outputSpread: 0.25,
  width: 32,
  blocks: 1,
  widen: false,
  modes: 8,
  shortestStep: 0.01,
  longestStep: 0.5,
  scaleByHistory: true,
};

export const ls4: Model<Ls4Settings, Ls4State> = {
  id: "ls4",
  title: "LS4",
  idea: "A latent path with a learned prior, made of state space layers that train as a convolution and draw as a recurrence.",
  paper: {
    title: "Deep Latent State Space Models for Time-Series Generation",
    authors: "Zhou, Poli, Xu, Massaroli and Ermon",
    year: 2023,
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: false,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    window: { ...windowSettings.window, kind: "integer", min: 2, max: 1024 },
    ...trainingSettings,
    batchCells: {
      ...trainingSettings.batchCells,
      hint: "Counted in one column. With long windows the batch shrinks to this many.",
    },
    latent: { kind: "switch", label: "Latent path", hint: "Off, one stack predicts each row from the rows before it." },
    latents: wholeSetting("Latent size", 1, 128, "Numbers that describe one row. Raise it for a wide file."),
    outputNoise: {
      ...switchSetting(
        "Output noise",
        "Off, a fill or a forecast is the decoder's mean, and its bands are too narrow.",
      ),
      drawing: true,
    },
    outputSpread: numberSetting(
      "Output deviation",
      0.005,
      2,
      "The error that a decoded value is allowed. Raise it if draws look like noise.",
    ),
    klWeight: numberSetting("KL weight", 0, 100, "At 1 the loss is the negative ELBO."),
    width: wholeSetting("Width", 2, 256, "Channels per row."),
    blocks: wholeSetting("Blocks", 1, 8, "State space blocks in each level of a stack."),
    widen: switchSetting("Wide level", "Adds a level of twice the width to each stack."),
    modes: wholeSetting("Modes", 1, 64, "Complex states per channel: half the paper's state size."),
    shortestStep: numberSetting("Shortest starting step", 1e-4, 1, "A short step remembers long."),
    longestStep: numberSetting("Longest starting step", 1e-4, 1, "A long step forgets quickly."),
    extraGaps: numberSetting(
      "Extra gaps",
      0,
      0.6,
      "The share of cells hidden from the encoder, so that it learns to fill gaps.",
    ),
    scaleByHistory: switchSetting(
      "Scale by window (our extension)",
      "Standardises each window by its known cells, except to generate.",
    ),
  },
  presets: { quick, paper },
  formerly: { outputNoise: false },
  ablation: { label: "No latents", settings: { latent: false } },
  tiny: { window: 6, trainSteps: 2, batch: 2, learningRate: 1e-3, latents: 2, width: 4, modes: 2 },
  seconds({ horizon, askedRows, draws }, settings): number {
    const { window, width, blocks, widen, trainSteps } = settings;
    const rows = window + horizon;
    const perRow = 2e-9 * blocks * width * (rows + 3 * width) * (widen ? 4.5 : 1);
    return trainSteps * (16e-3 + 2 * perRow * rows * batchSize(settings, rows)) + 0.2 * perRow * askedRows * draws;
  },
  misfit: (data, goal, { window }) =>
    tooLong("LS4", window, goal) ?? (goal.horizon > 0 ? tooShortToForecast("LS4", data, goal.horizon) : null),
  load: async () => (await import("./implementation.ts")).implementation,
};
