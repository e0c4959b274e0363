import { switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import type { Job, Model } from "../../contract.ts";
import type { Setting } from "../../settings.ts";
import type { CartSettings, DrfSettings, MiceState, MissForestSettings, PmmSettings } from "./types.ts";

const family: Pick<Model, "data" | "tasks" | "diffusion" | "tensors" | "categories"> = {
  data: ["table"],
  tasks: ["impute"],
  diffusion: false,
  tensors: false,
  categories: "native",
};
const sweeps: Setting = {
  kind: "integer",
  min: 1,
  max: 50,
  label: "Sweeps",
  hint: "Passes over the columns with gaps.",
};
const trees: Setting = { kind: "integer", min: 1, max: 500, label: "Trees", hint: "Trees in each column's forest." };
const bootstrap = switchSetting(
  "Bootstrap",
  "Takes a tree's donors from a resample of the rows, so that the draws carry the doubt of the fit and can be pooled.",
);
/** A sweep fits each column on all the others, and each draw is a chain of its own. */
function chainSeconds({ rows, features, draws }: Job, sweeps: number, perCell: number): number {
  return perCell * rows * features ** 1.5 * sweeps * draws;
}

const drfDefaults = { sweeps: 5, trees: 10, block: 1, split: "mmd", output: "draw" };

export const miceDrf: Model<DrfSettings, MiceState> = {
  ...family,
  id: "mice-drf",
  title: "mice-DRF",
  idea: "Copies each value from a similar row, found by a forest that splits on whole distributions.",
  paper: { title: "What Is a Good Imputation Under MAR Missingness?", authors: "Näf and Josse" },
  baseline: false,
  draws: true,
  settings: {
    sweeps,
    trees,
    output: {
      kind: "choice",
      options: [
        { value: "draw", label: "A donor's value" },
        { value: "mean", label: "The donors' mean" },
      ],
      label: "Output",
      hint: "The mean improves the RMSE and spoils the distribution.",
    },
    split: {
      kind: "choice",
      options: [
        { value: "mmd", label: "Distribution (MMD)" },
        { value: "variance", label: "Mean (variance)" },
      ],
      label: "Split on",
      hint: "Splitting on the mean gives mice-RF.",
    },
    frequencies: wholeSetting("Frequencies", 1, 100, "Random Fourier features that measure each split."),
    nodeSize: wholeSetting("Node size", 1, 100, "Nodes of up to this many rows are not split."),
    block: wholeSetting("Block", 1, 8, "Columns that share one forest and one donor."),
    bootstrap,
  },
  presets: {
    quick: { ...drfDefaults, frequencies: 10, nodeSize: 5, bootstrap: true },
    paper: { ...drfDefaults, frequencies: 50, nodeSize: 1, bootstrap: false },
  },
  ablation: { label: "Mean in place of a draw", settings: { output: "mean" } },
  proper: ({ bootstrap, output }) => bootstrap && output === "draw",
  tiny: { sweeps: 2, trees: 3, frequencies: 3 },
  seconds: (job, { sweeps, trees, frequencies }) => chainSeconds(job, sweeps, 7e-8 * trees * (5 + frequencies)),
  load: async () => (await import("./implementation.ts")).drf,
};

export const miceCart: Model<CartSettings, MiceState> = {
  ...family,
  id: "mice-cart",
  title: "mice-CART",
  idea: "Copies each value from a row in the same leaf of one tree.",
  paper: null,
  baseline: true,
  draws: true,
  settings: {
    sweeps,
    leaf: { kind: "integer", min: 1, max: 100, label: "Leaf size", hint: "The fewest donors in a leaf." },
    bootstrap,
  },
  presets: { quick: { sweeps: 5, leaf: 5, bootstrap: true }, paper: { sweeps: 5, leaf: 5, bootstrap: false } },
  ablation: null,
  proper: ({ bootstrap }) => bootstrap,
  tiny: { sweeps: 2 },
  seconds: (job, { sweeps }) => chainSeconds(job, sweeps, 1e-6),
  load: async () => (await import("./implementation.ts")).cart,
};

const pmmDefaults: PmmSettings = { sweeps: 5, donors: 5, output: "match", bootstrap: true };

export const micePmm: Model<PmmSettings, MiceState> = {
  ...family,
  id: "mice-pmm",
  title: "mice-PMM",
  idea: "Copies each value from a row whose linear prediction is close.",
  paper: null,
  baseline: true,
  draws: true,
  settings: {
    sweeps,
    donors: { kind: "integer", min: 1, max: 50, label: "Donors", hint: "Closest rows to choose among." },
    output: {
      kind: "choice",
      options: [
        { value: "match", label: "A donor's value" },
        { value: "noise", label: "Prediction plus noise" },
        { value: "predict", label: "Prediction alone" },
      ],
      label: "Output",
      hint: "The last two are R's norm.nob and norm.predict.",
    },
    bootstrap,
  },
  presets: { quick: pmmDefaults, paper: pmmDefaults },
  ablation: null,
  proper: ({ output }) => output === "match",
  tiny: { sweeps: 2 },
  load: async () => (await import("./implementation.ts")).pmm,
};

export const missForest: Model<MissForestSettings, MiceState> = {
  ...family,
  id: "missforest",
  title: "missForest",
  idea: "A random forest's best guess for each gap, refined column by column.",
  paper: null,
  baseline: true,
  draws: false,
  settings: { sweeps, trees },
  presets: { quick: { sweeps: 4, trees: 30 }, paper: { sweeps: 10, trees: 100 } },
  ablation: null,
  tiny: { sweeps: 2, trees: 3 },
  seconds: (job, { sweeps, trees }) => chainSeconds(job, sweeps, 5e-7 * trees),
  load: async () => (await import("./implementation.ts")).forestMeans,
};
