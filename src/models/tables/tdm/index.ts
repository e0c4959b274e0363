import { passSeconds, rowSettings } from "../../common/rows/settings.ts";
import { numberSetting, switchSetting } from "../../common/settings/declare.ts";
import type { Model } from "../../contract.ts";
import { couplingBlocks, couplingWidth, tooNarrow } from "../common/coupling/settings.ts";
import { rowsInBatch } from "./derived.ts";
import type { TdmSettings, TdmState } from "./types.ts";

const paper: TdmSettings = {
  transform: "invertible",
  cost: "squared",
  trainSteps: 10_000,
  learningRate: 0.01,
  mapRate: 0.01,
  batch: 512,
  batchCells: 1e7,
  width: 0,
  blocks: 3,
  averaging: 0,
  start: "mean",
  identityStart: false,
  keepVolume: false,
};

const quick: TdmSettings = {
  ...paper,
  trainSteps: 700,
  learningRate: 0.02,
  mapRate: 0.001,
  batch: 128,
  batchCells: 8000,
  width: 24,
  averaging: 0.4,
  start: "neighbour",
  identityStart: true,
  keepVolume: true,
};

export const tdm: Model<TdmSettings, TdmState> = {
  id: "tdm",
  title: "TDM",
  idea: "Moves the gaps until any two batches of rows look alike, as seen through a learned invertible map.",
  paper: {
    title: "Transformed Distribution Matching for Missing Value Imputation",
    authors: "Zhao, Sun, Dezfouli and Bonilla",
    year: 2023,
  },
  baseline: false,
  data: ["table"],
  tasks: ["impute"],
  diffusion: false,
  draws: false,
  tensors: true,
  categories: "one-hot",
  settings: {
    transform: {
      kind: "choice",
      options: [
        { value: "invertible", label: "A learned invertible map" },
        { value: "identity", label: "No map" },
      ],
      label: "Compare rows through",
      hint: "The map is the paper's idea. Without it, this is plain transport imputation.",
    },
    ...rowSettings,
    learningRate: { ...rowSettings.learningRate, hint: "RMSprop's step size for the gaps." },
    mapRate: {
      ...rowSettings.learningRate,
      label: "Learning rate of the map",
      hint: "RMSprop's step size for the map's weights. Lower it if training diverges.",
      advanced: true,
    },
    batch: { ...rowSettings.batch, hint: "Rows in each of the two batches. Matching them takes up to cubic time." },
    width: couplingWidth("twice the number of columns"),
    blocks: couplingBlocks,
    cost: {
      kind: "choice",
      options: [
        { value: "squared", label: "Squared distance" },
        { value: "euclidean", label: "Distance" },
      ],
      label: "Transport cost",
      hint: "The paper squares the distance; its authors' code does not.",
      advanced: true,
    },
    identityStart: switchSetting(
      "Start from no map",
      "Our extension: the map starts as the identity, not as a random distortion.",
    ),
    keepVolume: switchSetting(
      "Keep volume",
      "Our extension: the map may bend and stretch the rows, but cannot lower the loss by shrinking them.",
    ),
    start: {
      kind: "choice",
      options: [
        { value: "mean", label: "The mean" },
        { value: "neighbour", label: "A near row's value (our extension)" },
      ],
      label: "Gaps start at",
      hint: "Gaps that all start at the mean can match each other there, off a curved shape.",
      advanced: true,
    },
    averaging: numberSetting(
      "Averaged share",
      0,
      1,
      "Above 0 (our extension), the answer is each gap's mean over this last share of the steps.",
    ),
  },
  presets: { quick, paper },
  formerly: { start: "mean" },
  ablation: { label: "No map", settings: { transform: "identity" } },
  tiny: { trainSteps: 2, batch: 4, width: 4, blocks: 1 },
  misfit: (data) => tooNarrow("TDM", data),
  seconds({ rows, features }, settings): number {
    const size = rowsInBatch(settings, rows, features);
    const width = settings.width || 2 * features;
    const blocks = settings.transform === "identity" ? 0 : settings.blocks;
    const map = blocks * (2.5e-3 + passSeconds(8 * size, 4 * width * (width + features)));
    return settings.trainSteps * (map + 2e-9 * size ** 2 * (features + size / 4));
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
