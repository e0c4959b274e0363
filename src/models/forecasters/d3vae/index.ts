import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { batchSize } from "../../common/settings/training.ts";
import { tooLong, tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { forecastSettings } from "../common/settings.ts";
import type { ForecasterState } from "../common/training.ts";
import type { D3vaeSettings } from "./types.ts";

const paper: D3vaeSettings = {
  window: 16,
  trainSteps: 800,
  learningRate: 5e-4,
  batch: 16,
  batchCells: 1e6,
  validation: 0.125,
  coupledDiffusion: true,
  steps: 1000,
  lastBeta: 0.01,
  targetRate: 0.1,
  energy: true,
  energyWidth: 512,
  jumpSize: 0.1,
  likelihoodWeight: 0.5,
  scoreWeight: 1,
  correlationWeight: 0.01,
  embedding: 64,
  hidden: 128,
  recurrentLayers: 2,
  width: 32,
  encoderBlocks: 3,
  blocks: 2,
  expansion: 3,
  factors: 8,
  scaleByHistory: false,
  mixTime: false,
};

const quick: D3vaeSettings = {
  ...paper,
  window: 48,
  trainSteps: 600,
  learningRate: 8e-3,
  batchCells: 800,
  validation: 0.1,
  steps: 100,
  energyWidth: 64,
  embedding: 8,
  hidden: 8,
  recurrentLayers: 1,
  width: 4,
  encoderBlocks: 1,
  blocks: 1,
  expansion: 2,
  factors: 4,
  scaleByHistory: true,
  mixTime: true,
};

export const d3vae: Model<D3vaeSettings, ForecasterState> = {
  id: "d3vae",
  title: "D3VAE",
  idea: "A VAE learns from history and future noised together, and one step down a learned energy cleans its forecast.",
  paper: {
    title: "Generative Time Series Forecasting with Diffusion, Denoise, and Disentanglement",
    authors: "Li, Lu, Wang and Dou",
    year: 2022,
  },
  baseline: false,
  data: ["series"],
  tasks: ["forecast"],
  diffusion: false,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    ...forecastSettings,
    window: {
      ...forecastSettings.window,
      hint: "Rows that a forecast reads; at least the horizon, if the file allows.",
    },
    batchCells: {
      ...forecastSettings.batchCells,
      hint: "Counted in one column. With a long horizon the batch shrinks to this many, so that a step takes no longer.",
    },
    coupledDiffusion: { kind: "switch", label: "Coupled diffusion", hint: "Off, it trains on clean windows." },
    steps: wholeSetting("Diffusion steps", 2, 1000, "Noise levels that training picks from."),
    lastBeta: numberSetting("Last variance", 1e-4, 0.999, "The history's schedule rises to this from 0."),
    targetRate: numberSetting("Target's rate", 0, 1, "The paper's omega: the target's variances over the history's."),
    energy: switchSetting("Energy correction", "Off, the VAE's forecast stands as it is."),
    energyWidth: wholeSetting("Energy width", 2, 2048, "Hidden units of the energy."),
    jumpSize: numberSetting("Jump size", 1e-4, 10, "The correction is this times the energy's gradient."),
    likelihoodWeight: numberSetting("Likelihood weight", 0, 100, "The paper's psi."),
    scoreWeight: numberSetting("Score-matching weight", 0, 100, "The paper's lambda."),
    correlationWeight: numberSetting("Disentangling weight", 0, 100, "Penalises dependence between the factors."),
    embedding: wholeSetting("Embedding", 2, 256, "Channels that the columns are mixed into."),
    hidden: wholeSetting("Recurrent width", 2, 256, "Hidden units of the GRU."),
    recurrentLayers: wholeSetting("Recurrent layers", 1, 4, "The depth of the GRU."),
    width: wholeSetting("Width", 2, 64, "Channels of the VAE at full size."),
    encoderBlocks: wholeSetting("Cells before", 1, 8, "Residual cells before the latent groups."),
    blocks: wholeSetting("Cells after", 1, 8, "Residual cells after the latent groups."),
    expansion: wholeSetting("Expansion", 1, 8, "How much wider a decoder cell is inside."),
    factors: wholeSetting("Factors", 1, 16, "Channels of each latent group."),
    scaleByHistory: switchSetting("Scale by history (our extension)", "Standardises each window by its own history."),
    mixTime: switchSetting("Mix over time (our extension)", "Lets every forecast row see the whole history."),
  },
  presets: { quick, paper },
  ablation: { label: "No coupled diffusion", settings: { coupledDiffusion: false } },
  tiny: { window: 6, trainSteps: 2, batch: 2, learningRate: 1e-3, energyWidth: 4, embedding: 2, hidden: 2, factors: 2 },
  seconds({ horizon }, settings): number {
    const { embedding, hidden, width, encoderBlocks, blocks, trainSteps } = settings;
    const rows = Math.max(settings.window, horizon);
    const pixels = batchSize(settings, rows + horizon) * rows * (embedding + hidden);
    return trainSteps * (6e-3 + 1e-4 * rows + 3e-8 * pixels * width * (16 + width / 4) * (encoderBlocks + blocks));
  },
  misfit: (data, goal, { window }) =>
    tooLong("D3VAE", Math.max(window, goal.horizon), goal) ?? tooShortToForecast("D3VAE", data, goal.horizon),
  load: async () => (await import("./implementation.ts")).implementation,
};
