import { trunkSettings, windowPresets, windowSeconds, windowSettings } from "../../common/conditional/settings.ts";
import { wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { tooShort } from "../../common/windows/misfits.ts";
import type { Model } from "../../contract.ts";
import type { D3mSettings, D3mState } from "./types.ts";

const paper: D3mSettings = {
  ...windowPresets.paper,
  process: "decomposed",
  drain: "constant",
  injection: "sqrt",
  sampleSteps: 10,
  blocks: 4,
  width: 64,
  embedding: 128,
  earlySide: false,
  neighbours: 0,
  states: 12,
  keyWidth: 64,
  valueWidth: 160,
  chunk: 48,
  scaling: "mean",
};

const quick: D3mSettings = {
  ...paper,
  ...windowPresets.quick,
  trainSteps: 1500,
  learningRate: 5e-3,
  blocks: 2,
  width: 32,
  embedding: 32,
  earlySide: true,
  neighbours: 12,
  states: 4,
  keyWidth: 16,
  valueWidth: 32,
  chunk: 24,
  scaling: "change",
};

export const d3m: Model<D3mSettings, D3mState> = {
  id: "d3m",
  title: "D3M",
  idea: "Drains the signal and injects noise along two separate curves, and undoes both in ten steps.",
  paper: {
    title: "Probabilistic Time Series Modeling with Decomposable Denoising Diffusion Model",
    authors: "Yan, Gong, He, Zhan and Xia",
    year: 2024,
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute", "forecast"],
  diffusion: true,
  draws: true,
  tensors: true,
  learnsGaps: true,
  categories: "one-hot",
  settings: {
    ...windowSettings,
    drain: {
      kind: "choice",
      options: [
        { value: "constant", label: "Constant" },
        { value: "linear", label: "Linear" },
      ],
      label: "Signal drain",
      hint: "The rate at which the signal leaves: even, or rising with time.",
    },
    injection: {
      kind: "choice",
      options: [
        { value: "sqrt", label: "Square root" },
        { value: "linear", label: "Linear" },
      ],
      label: "Noise curve",
      hint: "How the noise's deviation grows with time.",
    },
    sampleSteps: diffusionSettings.sampleSteps,
    process: {
      kind: "choice",
      options: [
        { value: "decomposed", label: "Two curves" },
        { value: "ddpm", label: "DDPM" },
      ],
      label: "Process",
      hint: "DDPM ignores both curves, and has one head, for the noise.",
      advanced: true,
    },
    scaling: {
      kind: "choice",
      options: [
        { value: "mean", label: "Values over their mean" },
        { value: "change", label: "Changes (our extension)" },
      ],
      label: "A forecast diffuses",
      hint: "Ten steps cannot resolve a change that is small beside the value.",
      advanced: true,
    },
    ...trunkSettings,
    states: wholeSetting("Moving-average states", 1, 32, "Rates of decay in each channel."),
    keyWidth: wholeSetting("Key width", 2, 256, "Channels of the attention's queries and keys."),
    valueWidth: wholeSetting("Value width", 2, 512, "Channels of the attention's values."),
    chunk: wholeSetting("Chunk", 2, 512, "Rows that attend to one another."),
  },
  presets: { quick, paper },
  ablation: { label: "DDPM in as many steps", settings: { process: "ddpm" } },
  tiny: {
    window: 8,
    trainSteps: 4,
    batch: 2,
    sampleSteps: 3,
    blocks: 1,
    width: 8,
    embedding: 8,
    states: 2,
    keyWidth: 4,
    valueWidth: 8,
    chunk: 5,
  },
  misfit: (data, goal) => tooShort("D3M", data, goal),
  seconds(job, settings): number {
    const perCell = 3.7e-6 * settings.blocks * (settings.width / 32) ** 1.6;
    // Whatever the horizon, a forecast trains on twice the window; its network is the lighter one.
    return job.task === "forecast"
      ? windowSeconds({ ...job, horizon: settings.window }, settings, perCell / 2)
      : windowSeconds(job, settings, perCell);
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
