import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { tokenSettings, unevenHeads } from "../../common/settings/network.ts";
import { batchSize } from "../../common/settings/training.ts";
import { tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { forecastSettings } from "../common/settings.ts";
import type { ForecasterState } from "../common/training.ts";
import type { CribSettings } from "./types.ts";

/** Attention grows with the square of the tokens. */
const MOST_TOKENS = 1024;

const paper: CribSettings = {
  window: 24,
  trainSteps: 3300,
  learningRate: 1e-3,
  batch: 32,
  batchCells: 1e6,
  validation: 0.125,
  consistency: true,
  consistencyWeight: 1,
  consistencyRamp: 1,
  klWeight: 1e-6,
  extraGaps: 0.1,
  jitter: 0.01,
  predLoss: "mae",
  acrossColumns: true,
  scaleByObserved: false,
  patch: 8,
  width: 32,
  hidden: 128,
  heads: 4,
  blocks: 2,
  dropout: 0.1,
};

const quick: CribSettings = {
  ...paper,
  window: 96,
  trainSteps: 1000,
  learningRate: 3e-3,
  batchCells: 16_000,
  validation: 0.1,
  scaleByObserved: true,
  patch: 24,
  hidden: 64,
  dropout: 0,
};

export const crib: Model<CribSettings, ForecasterState> = {
  id: "crib",
  title: "CRIB",
  idea: "Forecasts straight from a history with gaps, and learns to think alike when more of it goes missing.",
  paper: {
    title: "Revisiting Multivariate Time Series Forecasting with Missing Values",
    authors: "Yang, Hu, Zhang, Niu, Yu and Ding",
    year: 2026,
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
    consistency: {
      kind: "switch",
      label: "Consistency loss",
      hint: "Keeps the tokens in place when the history is damaged further.",
    },
    consistencyWeight: numberSetting("Consistency weight", 0, 100, "The paper's gamma."),
    consistencyRamp: numberSetting(
      "Consistency ramp",
      0,
      1,
      "The share of training over which that weight rises. With 0, the tokens may collapse to constants.",
    ),
    klWeight: numberSetting("KL weight", 0, 10, "Squeezes the tokens towards a standard normal."),
    extraGaps: numberSetting("Extra gaps", 0, 0.9, "The share of observed cells that the second view drops."),
    jitter: numberSetting("Extra noise", 0, 2, "Added to the second view, in column deviations."),
    predLoss: {
      kind: "choice",
      options: [
        { value: "mae", label: "Absolute" },
        { value: "mse", label: "Squared" },
      ],
      label: "Forecast error",
      hint: "The paper derives the squared error; its authors train on the absolute one.",
      advanced: true,
    },
    acrossColumns: switchSetting("Attend across columns", "Off, each column sees its own patches alone."),
    scaleByObserved: switchSetting(
      "Scale by observed cells (our extension)",
      "Off, gaps count as zeros in a window's mean and deviation.",
    ),
    patch: wholeSetting("Patch", 1, 256, "Rows in a token."),
    ...tokenSettings({
      hidden: "The convolutions get half as many channels.",
      blocks: "The depth of the transformer.",
    }),
  },
  presets: { quick, paper },
  ablation: { label: "No consistency loss", settings: { consistency: false } },
  tiny: { window: 8, trainSteps: 4, batch: 2, patch: 4, width: 8, hidden: 8, heads: 2, blocks: 1 },
  seconds({ features, horizon }, settings): number {
    const { window, patch, width, hidden, blocks, trainSteps } = settings;
    const tokens = features * Math.ceil(window / patch);
    const all = tokens * batchSize(settings, features * (window + horizon));
    return trainSteps * (8e-3 + 1e-9 * all * blocks * width * (2 * hidden + 4 * width + 2 * tokens));
  },
  misfit(data, { horizon }, settings): string | null {
    const tokens = data.features.length * Math.ceil(settings.window / settings.patch);
    if (settings.acrossColumns && tokens > MOST_TOKENS) {
      return `CRIB attends over at most ${MOST_TOKENS} patches, and these columns make ${tokens}; shorten the history, lengthen the patch or leave columns out.`;
    }
    return unevenHeads("CRIB", settings) ?? tooShortToForecast("CRIB", data, horizon);
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
