import { classesOf, labelsOf } from "../../../table/labels.ts";
import { windowSettings } from "../../common/conditional/settings.ts";
import { importanceSettings } from "../../common/importance/settings.ts";
import { numberSetting, wholeSetting } from "../../common/settings/declare.ts";
import { encoderSettings, sizeSettings, unevenHeads } from "../../common/settings/network.ts";
import { batchSize, trainingSettings } from "../../common/settings/training.ts";
import { tooShort } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import type { SupnotMiwaeSettings, SupnotMiwaeState } from "./types.ts";

const MOST_CLASSES = 50;

const paper: SupnotMiwaeSettings = {
  obsDropout: 0.4,
  mnar: true,
  window: 292,
  trainSteps: 10_000,
  learningRate: 1e-3,
  batch: 128,
  batchCells: 60_000,
  particles: 10,
  proposals: 20,
  redraws: 30,
  validation: 0.2,
  width: 128,
  latents: 32,
  blocks: 2,
  heads: 2,
  priorLength: 7,
  priorJitter: 0.001,
  decayStart: 0,
};

const quick: SupnotMiwaeSettings = {
  ...paper,
  obsDropout: 0.3,
  window: 48,
  trainSteps: 500,
  learningRate: 0.002,
  batch: 16,
  batchCells: 30_000,
  particles: 3,
  proposals: 6,
  redraws: 2,
  validation: 0,
  width: 32,
  latents: 8,
  blocks: 1,
  priorLength: 3,
  priorJitter: 0.01,
  decayStart: 0.2,
};

export const supnotMiwae: Model<SupnotMiwaeSettings, SupnotMiwaeState> = {
  id: "supnotmiwae",
  title: "supnotMIWAE",
  idea: "Classifies a gappy series by weighing several completions of it, and hides known values so that its fills must be useful.",
  paper: {
    title: "Probabilistic Imputation for Time-series Classification with Missing Data",
    authors: "Kim, Kim, Yun, Lee, Lee and Lee",
    year: 2023,
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute"],
  classifies: true,
  diffusion: false,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    obsDropout: {
      kind: "number",
      min: 0,
      max: 1,
      label: "ObsDropout",
      hint: "The share of known values that the classifier gets as fills in training.",
    },
    mnar: {
      kind: "switch",
      label: "Model the gaps",
      hint: "Also predicts which cells are empty, so that a gap can say something of its value.",
    },
    window: { ...windowSettings.window, hint: "Rows seen at once. A longer series is classified window by window." },
    ...trainingSettings,
    ...importanceSettings,
    redraws: {
      kind: "integer",
      min: 1,
      max: 1000,
      label: "Redraws",
      hint: "Fillings of each candidate that the class probabilities are averaged over.",
      advanced: true,
      drawing: true,
    },
    validation: numberSetting(
      "Validation share",
      0,
      0.5,
      "Labels set aside to choose the weights with the best AUROC. With 0 the last weights are kept.",
    ),
    width: { ...sizeSettings.width, hint: "Channels per row." },
    latents: wholeSetting("Latent size", 1, 128, "Channels of the code."),
    blocks: { ...sizeSettings.blocks, hint: "Transformer layers in each of the encoder and the decoder." },
    heads: encoderSettings.heads,
    priorLength: numberSetting("Prior length", 0.1, 100, "The rows over which the code is expected to stay alike."),
    priorJitter: numberSetting("Prior jitter", 1e-4, 1, "The variance of the code that is not smooth."),
    decayStart: numberSetting(
      "Starting decay",
      0,
      10,
      "How fast, per row, a fill leaves the last known value before training adjusts it.",
    ),
  },
  presets: { quick, paper },
  ablation: { label: "No ObsDropout", settings: { obsDropout: 0 } },
  tiny: { trainSteps: 2, batch: 2, window: 12, width: 8, latents: 2, particles: 2, proposals: 2, redraws: 1 },
  misfit(data, goal, settings): string | null {
    const classes = classesOf(labelsOf(data)).length;
    if (classes > MOST_CLASSES)
      return `The label has ${classes} different values, and it tells at most ${MOST_CLASSES} classes apart.`;
    return tooShort("supnotMIWAE", data, goal) ?? unevenHeads("supnotMIWAE", settings);
  },
  seconds({ features, askedRows, draws }, settings): number {
    const { window, width, blocks, trainSteps, particles, proposals, redraws } = settings;
    const perRow = 6e-8 * features + 1.3e-9 * blocks * width * (width + window);
    const trained = 3 * trainSteps * particles * window * batchSize(settings, window * features);
    return perRow * (trained + askedRows * proposals * (1 + redraws)) + 5e-8 * askedRows * features * draws;
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
