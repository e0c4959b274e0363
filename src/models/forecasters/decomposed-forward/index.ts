import { switchSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { tooShortToForecast } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import { waveSeconds, waveSettings } from "../common/diffwave-settings.ts";
import type { ForecasterState } from "../common/training.ts";
import { TITLE } from "./title.ts";
import type { DecomposedSettings } from "./types.ts";

const paper: DecomposedSettings = {
  window: 864,
  trainSteps: 40_000,
  learningRate: 2e-4,
  batch: 16,
  batchCells: 1e6,
  validation: 0,
  blocks: 24,
  width: 256,
  embedding: 128,
  acrossColumns: true,
  basis: "fourier",
  components: 3,
  steps: 200,
  sampleSteps: 200,
  update: "deterministic",
  linearGuide: false,
};

const quick: DecomposedSettings = {
  ...paper,
  window: 96,
  trainSteps: 1000,
  learningRate: 4e-3,
  batchCells: 2400,
  blocks: 5,
  width: 16,
  embedding: 16,
  acrossColumns: false,
  components: 2,
  steps: 60,
  sampleSteps: 24,
  linearGuide: true,
};

export const decomposedForward: Model<DecomposedSettings, ForecasterState> = {
  id: "decomposed-forward",
  title: TITLE,
  idea: "Dissolves a window one component at a time, weakest first, so that the strongest is the first to be rebuilt.",
  paper: {
    title: "A Decomposable Forward Process in Diffusion Models for Time-Series Forecasting",
    authors: "Caldas, Kumar and Soares",
  },
  baseline: false,
  data: ["series"],
  tasks: ["forecast"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    ...waveSettings,
    basis: {
      kind: "choice",
      options: [
        { value: "fourier", label: "Sinusoids" },
        { value: "wavelet", label: "Wavelet bands" },
      ],
      label: "Split into",
      hint: "What the components are. Whatever they leave is one more.",
    },
    components: {
      kind: "integer",
      min: 0,
      max: 6,
      label: "Components",
      hint: "Each has a stage of its own, as has the remainder. With 0 this is plain diffusion.",
    },
    steps: { ...diffusionSettings.steps, hint: "Noise levels, shared equally among the stages." },
    sampleSteps: diffusionSettings.sampleSteps,
    update: {
      kind: "choice",
      options: [
        { value: "deterministic", label: "Deterministic (ours)" },
        { value: "printed", label: "As printed" },
      ],
      label: "Reverse step",
      hint: "The paper's step adds fresh noise to what is already rebuilt, and spreads too widely.",
      drawing: true,
    },
    linearGuide: switchSetting(
      "Linear guide (our extension)",
      "Shows the network a linear forecast, so that a few blocks reach the whole history.",
    ),
  },
  presets: { quick, paper },
  ablation: { label: "Plain diffusion", settings: { components: 0 } },
  tiny: { window: 12, trainSteps: 6, batch: 4, blocks: 2, width: 8, embedding: 4, steps: 6, sampleSteps: 6 },
  seconds: (job, settings) => waveSeconds(job, settings, Math.min(settings.steps, settings.sampleSteps)),
  misfit: (data, { horizon }) => tooShortToForecast(TITLE, data, horizon),
  load: async () => (await import("./implementation.ts")).implementation,
};
