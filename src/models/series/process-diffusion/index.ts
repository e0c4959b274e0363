import { trunkSettings, windowPresets, windowSeconds, windowSettings } from "../../common/conditional/settings.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, sizeSettings, unevenHeads } from "../../common/settings/network.ts";
import { tooLong, tooShort } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { cellsPerBatch, levelsVisited, roleOf } from "./derived.ts";
import type { ProcessSettings, ProcessState } from "./types.ts";

const TITLE = "Process diffusion";

const paper: ProcessSettings = {
  ...windowPresets.paper,
  window: 64,
  batch: 256,
  noise: "gp",
  noiseLength: 0.02,
  form: "discrete",
  steps: 100,
  sampler: "ddpm",
  sampleSteps: 100,
  eta: 0,
  generateSteps: 100,
  output: "noise",
  imputer: "csdi",
  blocks: 4,
  width: 64,
  heads: 8,
  embedding: 128,
  dropout: 0.1,
  earlySide: false,
  neighbours: 0,
  hidden: 128,
  forecastBlocks: 8,
  forecastWidth: 8,
};

const quick: ProcessSettings = {
  ...paper,
  ...windowPresets.quick,
  trainSteps: 1500,
  batch: 32,
  batchCells: 1400,
  noise: "ou",
  noiseLength: 0.2,
  sampler: "ddim",
  sampleSteps: 8,
  generateSteps: 40,
  output: "velocity",
  blocks: 2,
  width: 32,
  heads: 4,
  embedding: 32,
  dropout: 0,
  earlySide: true,
  neighbours: 12,
  hidden: 32,
  forecastBlocks: 3,
  forecastWidth: 16,
};

export const processDiffusion: Model<ProcessSettings, ProcessState> = {
  id: "process-diffusion",
  title: TITLE,
  idea: "Treats a series as a continuous function, and noises it with random functions drawn at its real time stamps.",
  paper: {
    title: "Modeling Temporal Data as Continuous Functions with Process Diffusion",
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute", "forecast", "generate"],
  diffusion: true,
  draws: true,
  tensors: true,
  learnsGaps: true,
  categories: "one-hot",
  settings: {
    noise: {
      kind: "choice",
      options: [
        { value: "ou", label: "Ornstein-Uhlenbeck" },
        { value: "gp", label: "Gaussian process" },
        { value: "white", label: "White" },
      ],
      label: "Noise",
      hint: "A Gaussian process is smooth and suits smooth data; Ornstein-Uhlenbeck noise is rough.",
    },
    noiseLength: {
      kind: "number",
      min: 1e-4,
      max: 100,
      label: "Noise length",
      hint: "How far the noise stays correlated, as a share of the window. Well under one row, it is white.",
    },
    form: {
      kind: "choice",
      options: [
        { value: "discrete", label: "Discrete (DSPD)" },
        { value: "continuous", label: "Continuous (CSPD)" },
      ],
      label: "Form",
      hint: "Fixed noise levels, or a differential equation.",
    },
    ...windowSettings,
    steps: diffusionSettings.steps,
    sampler: {
      ...diffusionSettings.sampler,
      hint: "DDPM adds fresh noise at each step, and the others none. In the continuous form DDPM is the SDE, and DDIM the ODE.",
    },
    sampleSteps: diffusionSettings.sampleSteps,
    eta: diffusionSettings.eta,
    generateSteps: {
      ...diffusionSettings.sampleSteps,
      label: "Steps to generate",
      hint: "With no known values to lean on, a draw needs more levels to reach its full spread.",
    },
    output: diffusionSettings.output,
    imputer: {
      kind: "choice",
      options: [
        { value: "csdi", label: "CSDI's" },
        { value: "neural-process", label: "Neural process" },
      ],
      label: "Network to impute",
      hint: "The neural process is small, and interpolates from the distances in time alone.",
      advanced: true,
    },
    ...trunkSettings,
    ...encoderSettings,
    hidden: {
      ...sizeSettings.width,
      label: "Recurrent width",
      hint: "Of the GRUs that generate and forecast, and of the neural process.",
    },
    forecastBlocks: { ...sizeSettings.blocks, label: "Forecast blocks", hint: "Each convolves over time and columns." },
    forecastWidth: { ...sizeSettings.width, label: "Forecast width", hint: "Channels per cell of the horizon." },
  },
  presets: { quick, paper },
  ablation: { label: "White noise", settings: { noise: "white" } },
  tiny: {
    window: 8,
    trainSteps: 4,
    batch: 2,
    steps: 6,
    sampler: "ddpm",
    sampleSteps: 3,
    width: 8,
    heads: 2,
    embedding: 8,
    hidden: 8,
    forecastBlocks: 2,
    forecastWidth: 4,
  },
  misfit: (data, goal, settings) =>
    unevenHeads(TITLE, settings) ?? tooShort(TITLE, data, goal) ?? tooLong(TITLE, settings.window, goal),
  seconds(job, settings): number {
    const { blocks, width, hidden, forecastBlocks, forecastWidth, form, sampler } = settings;
    const role = roleOf(job.task, settings);
    const perRow = (hidden / 32) ** 1.6 / job.features;
    const perCell = {
      csdi: 1.3e-6 * blocks * (width / 32) ** 1.6,
      forecaster: 4e-7 * forecastBlocks * (forecastWidth / 16) ** 1.4,
      generator: 9e-6 * perRow,
      "neural-process": 1.5e-6 * perRow,
    }[role];
    const passes = levelsVisited(role, settings) * (form === "continuous" && sampler === "ddim" ? 4 : 1);
    const batchCells = cellsPerBatch(role, settings, job.features);
    return windowSeconds(job, { ...settings, batchCells, sampleSteps: passes }, perCell);
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
