import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { windowSettings } from "../../common/conditional/settings.ts";
import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { encoderSettings, sizeSettings, unevenHeads } from "../../common/settings/network.ts";
import { batchSize, trainingSettings } from "../../common/settings/training.ts";
import { lacksPlaces } from "../../common/spatial.ts";
import { tooShort } from "../../common/windows/misfits.ts";
import type { Goal, Job, Model } from "../../contract.ts";
import { trainingWindows, windowRows } from "./series.ts";
import type { DynastiSettings, DynastiState } from "./types.ts";

const paper: DynastiSettings = {
  window: 288,
  trainSteps: 20_000,
  learningRate: 1e-4,
  batch: 16,
  batchCells: 500_000,
  fourier: false,
  harmonics: 16,
  fitSteps: 100,
  fourierStart: "transform",
  steps: 50,
  lastBeta: 0.1,
  sampler: "ddpm",
  sampleSteps: 50,
  eta: 0,
  output: "noise",
  spatial: true,
  neighbours: 1000,
  relative: false,
  spatialBlocks: 4,
  blocks: 4,
  width: 128,
  heads: 8,
};

const quick: DynastiSettings = {
  ...paper,
  window: 24,
  trainSteps: 1500,
  batch: 12,
  learningRate: 5e-3,
  batchCells: 8000,
  harmonics: 7,
  lastBeta: 0.2,
  sampleSteps: 15,
  output: "velocity",
  neighbours: 12,
  relative: true,
  spatialBlocks: 2,
  blocks: 1,
  width: 32,
  heads: 4,
};

function tooFewForFourier(data: Dataset, settings: DynastiSettings): string | null {
  const [rows, needed, width] = [windowRows(data, settings), 2 * settings.harmonics + 2, data.features.length];
  const fits = trainingWindows(data, rows, true).some(({ start, group }) =>
    range(width).some((feature) => {
      const inside = range(Math.min(rows, group.end - start));
      return inside.filter((row) => !Number.isNaN(data.values[(start + row) * width + feature])).length >= needed;
    }),
  );
  return fits
    ? null
    : `FDynaSTI's ${settings.harmonics} harmonics need a sensor with ${needed} readings in a window of ${rows} rows; use fewer harmonics or a longer window.`;
}

function misfit(data: Dataset, goal: Goal, settings: DynastiSettings): string | null {
  return (
    lacksPlaces(data) ??
    unevenHeads("DynaSTI", settings) ??
    tooShort("DynaSTI", data, goal) ??
    (settings.fourier ? tooFewForFourier(data, settings) : null)
  );
}

function seconds(job: Job, settings: DynastiSettings): number {
  const tokens = settings.fourier ? 2 * settings.harmonics + 2 : Math.min(settings.window, job.rows);
  const sensors = Math.min(settings.neighbours, job.features);
  const perToken = 1.3e-6 * (settings.spatialBlocks + settings.blocks) * (settings.width / 32) ** 1.6;
  const trained = settings.trainSteps * batchSize(settings, tokens * sensors) * (8 + 0.7 * sensors);
  const windows = job.features * Math.ceil(job.askedRows / (0.75 * settings.window));
  return perToken * tokens * (trained + windows * job.draws * settings.sampleSteps);
}

const { schedule: _schedule, ...samplingSettings } = diffusionSettings;

export const dynasti: Model<DynastiSettings, DynastiState> = {
  id: "dynasti",
  title: "DynaSTI",
  idea: "Diffuses the series at one place, even one with no sensor, while attending to the sensors around it.",
  paper: {
    title: "Diffusion-Based Spatio-Temporal Interpolation with Dynamic Sensor Sets",
  },
  baseline: false,
  data: ["series"],
  tasks: ["impute"],
  diffusion: true,
  draws: true,
  tensors: true,
  spatial: true,
  categories: "native",
  settings: {
    window: { ...windowSettings.window, hint: "Rows seen at once." },
    ...trainingSettings,
    fourier: {
      kind: "switch",
      label: "Fourier coefficients (FDynaSTI)",
      hint: "Diffuses a line and a few harmonics: faster on long windows, but smooth, and blind to a sensor's own readings.",
    },
    harmonics: wholeSetting("Harmonics", 1, 64, "FDynaSTI keeps this many waves of each window."),
    fitSteps: wholeSetting(
      "Coefficient fitting steps",
      0,
      1000,
      "Adam steps that fit FDynaSTI's coefficients to the readings.",
    ),
    fourierStart: {
      kind: "choice",
      options: [
        { value: "transform", label: "Fourier transform" },
        { value: "random", label: "At random" },
      ],
      label: "Coefficients start from",
      hint: "The random start is the paper's second ablation.",
      advanced: true,
    },
    ...samplingSettings,
    lastBeta: numberSetting(
      "Last variance",
      0.001,
      0.9,
      "The end of the linear schedule. The paper's 0.1 stops short of pure noise.",
    ),
    spatial: switchSetting(
      "Attend to the sensors",
      "Off, the network knows the place's coordinates and own readings alone.",
    ),
    neighbours: wholeSetting(
      "Neighbours",
      1,
      1000,
      "A place attends to at most this many sensors, the nearest that have readings.",
    ),
    relative: switchSetting(
      "Relative coordinates (our extension)",
      "Tells the network each sensor's direction and distance from the place, which a few sensors cannot teach it.",
    ),
    spatialBlocks: { ...sizeSettings.blocks, label: "Spatial blocks", hint: "Each attends to the sensors." },
    blocks: { ...sizeSettings.blocks, hint: "Each mixes along time, then across a sensor's channels." },
    width: sizeSettings.width,
    heads: encoderSettings.heads,
  },
  presets: { quick, paper },
  ablation: { label: "No spatial encoder", settings: { spatial: false } },
  tiny: {
    window: 8,
    trainSteps: 4,
    batch: 2,
    steps: 6,
    sampleSteps: 2,
    spatialBlocks: 1,
    blocks: 1,
    width: 8,
    heads: 2,
  },
  misfit,
  seconds,
  load: async () => (await import("./implementation.ts")).implementation,
};
