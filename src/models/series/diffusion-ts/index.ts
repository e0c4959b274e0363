import { longestGroup } from "../../../table/windows.ts";
import { windowSettings } from "../../common/conditional/settings.ts";
import { switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, sizeSettings, unevenHeads } from "../../common/settings/network.ts";
import { batchSize, trainingSettings } from "../../common/settings/training.ts";
import { tooLong, tooShort } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { perWindowSetting } from "../../forecasters/common/settings.ts";
import { CELLS_PER_ROW } from "./derived.ts";
import type { DiffusionTsSettings, DiffusionTsState } from "./types.ts";

/** A shorter window has too few frequencies to keep one. */
const FEWEST_ROWS = 7;

const paper: DiffusionTsSettings = {
  window: 24,
  trainSteps: 18_000,
  learningRate: 8e-4,
  batch: 128,
  batchCells: 100_000,
  steps: 500,
  sampler: "ddpm",
  sampleSteps: 500,
  eta: 0,
  guidedSteps: 200,
  guidance: 0.05,
  fluency: 0.01,
  decompose: true,
  fourierLoss: true,
  unitRange: true,
  perWindow: false,
  encoderBlocks: 3,
  blocks: 2,
  width: 64,
  heads: 4,
  expansion: 4,
};

const quick: DiffusionTsSettings = {
  ...paper,
  trainSteps: 1200,
  learningRate: 4e-3,
  batch: 32,
  batchCells: 6200,
  steps: 100,
  sampleSteps: 50,
  guidedSteps: 12,
  guidance: 0.3,
  unitRange: false,
  perWindow: true,
  encoderBlocks: 1,
  width: 32,
  heads: 2,
  expansion: 2,
};

export const diffusionTs: Model<DiffusionTsSettings, DiffusionTsState> = {
  id: "diffusion-ts",
  title: "Diffusion-TS",
  idea: "Draws whole windows as trend, season and remainder, and is steered towards known values as it samples.",
  paper: {
    title: "Diffusion-TS: Interpretable Diffusion for General Time Series Generation",
    authors: "Yuan and Qiao",
    year: 2024,
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    window: windowSettings.window,
    ...trainingSettings,
    steps: diffusionSettings.steps,
    sampler: diffusionSettings.sampler,
    sampleSteps: { ...diffusionSettings.sampleSteps, hint: "Noise levels visited for a window with no known values." },
    eta: diffusionSettings.eta,
    guidedSteps: {
      kind: "integer",
      min: 1,
      max: 1000,
      label: "Guided steps",
      hint: "Noise levels visited to impute or forecast. Each costs about four unguided ones.",
      drawing: true,
    },
    guidance: {
      kind: "number",
      min: 0,
      max: 2,
      label: "Guidance",
      hint: "The size of each step towards the known values. At 0 they are only pasted in.",
      drawing: true,
    },
    fluency: {
      kind: "number",
      min: 0,
      max: 10,
      label: "Fluency",
      hint: "How firmly guidance is held near the unguided step.",
      drawing: true,
      advanced: true,
    },
    decompose: switchSetting("Trend and season layers", "Off, the network is a plain transformer."),
    fourierLoss: switchSetting("Fourier loss", "Counts the error in frequency as well as in time."),
    unitRange: switchSetting(
      "Scale by range",
      "The paper maps each column to -1..1. Off, it is z-scored, so that an outlier does not squeeze the rest.",
    ),
    perWindow: {
      ...perWindowSetting,
      hint: "To forecast, by its own history. Off, forecasts are held within the range of the training rows.",
    },
    encoderBlocks: { ...sizeSettings.blocks, label: "Encoder blocks", hint: "They read the noisy window." },
    blocks: { ...sizeSettings.blocks, label: "Decoder blocks", hint: "Each adds to the trend and the season." },
    width: { ...sizeSettings.width, hint: "Channels per row." },
    heads: encoderSettings.heads,
    expansion: wholeSetting("Feed-forward ratio", 1, 8, "Hidden units in each block, as a multiple of the width."),
  },
  presets: { quick, paper },
  formerly: { perWindow: false },
  ablation: { label: "No trend and season layers", settings: { decompose: false } },
  tiny: { window: 8, trainSteps: 3, batch: 2, steps: 6, sampleSteps: 3, guidedSteps: 2, blocks: 1, width: 8 },
  misfit(data, goal, settings): string | null {
    if (settings.window + goal.horizon < FEWEST_ROWS)
      return `Diffusion-TS needs a window of at least ${FEWEST_ROWS} rows to find a season in; raise it.`;
    // A single series gets a window of half its length.
    const needed = FEWEST_ROWS * (data.groups.length > 1 ? 1 : 2);
    if (longestGroup(data) < needed) return `Diffusion-TS needs a series of at least ${needed} rows to learn from.`;
    const title = "Diffusion-TS";
    return unevenHeads(title, settings) ?? tooShort(title, data, goal) ?? tooLong(title, settings.window, goal);
  },
  seconds({ task, horizon, askedRows, draws }, settings): number {
    const { window, width, blocks, encoderBlocks, trainSteps } = settings;
    const rows = window + horizon;
    const perWindow = 3.2e-5 * (2 * blocks + encoderBlocks) * (rows / 24) ** 1.3 * (width / 32) ** 1.8;
    const passes = task === "generate" ? settings.sampleSteps : 4 * settings.guidedSteps;
    const drawn = Math.ceil(askedRows / (horizon || 0.85 * window)) * draws;
    return perWindow * (4.5 * trainSteps * batchSize(settings, rows * CELLS_PER_ROW) + passes * drawn);
  },
  retask: (state, { horizon }) => (horizon < state.rows ? { ...state, window: state.rows - horizon } : null),
  load: async () => (await import("./implementation.ts")).implementation,
};
