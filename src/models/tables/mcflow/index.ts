import { passSeconds, rowSettings } from "../../common/rows/settings.ts";
import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import type { Model } from "../../contract.ts";
import { couplingBlocks, couplingWidth, tooNarrow } from "../common/coupling/settings.ts";
import { epochOf } from "./derived.ts";
import type { McFlowSettings, McFlowState } from "./types.ts";

const paper: McFlowSettings = {
  alternate: true,
  epochs: 500,
  epochSteps: 0,
  learningRate: 1e-4,
  batch: 128,
  batchCells: 1e7,
  lambda: 1,
  blocks: 3,
  width: 0,
  scaling: "min-max",
  identityStart: false,
  cooling: false,
  repeats: 1,
};

const quick: McFlowSettings = {
  ...paper,
  epochs: 16,
  epochSteps: 64,
  learningRate: 0.004,
  batchCells: 8000,
  blocks: 2,
  width: 32,
  identityStart: true,
  cooling: true,
  repeats: 4,
  scaling: "z-score",
  lambda: 50,
};

export const mcFlow: Model<McFlowSettings, McFlowState> = {
  id: "mcflow",
  title: "MCFlow",
  idea: "Takes turns: a normalising flow learns the filled table, then the gaps move to where that flow finds rows likely.",
  paper: {
    title: "MCFlow: Monte Carlo Flow Models for Data Imputation",
    authors: "Richardson, Wu, Lin, Xu and Bernal",
    year: 2020,
  },
  baseline: false,
  data: ["table"],
  tasks: ["impute"],
  diffusion: false,
  draws: false,
  tensors: true,
  categories: "one-hot",
  settings: {
    alternate: {
      kind: "switch",
      label: "Alternate",
      hint: "Refills the gaps and starts a new flow after epochs 2, 4, 8 and so on. Off, it fills once at the end.",
    },
    epochs: { kind: "integer", min: 1, max: 5000, label: "Epochs", hint: "Each doubling adds one refill." },
    epochSteps: {
      kind: "integer",
      min: 0,
      max: 10_000,
      label: "Steps per epoch",
      hint: "0 means as many as it takes to see each row about once.",
    },
    learningRate: rowSettings.learningRate,
    batch: rowSettings.batch,
    batchCells: rowSettings.batchCells,
    lambda: numberSetting(
      "Pull of the likelihood",
      0,
      10_000,
      "The weight of the mean log-likelihood against a batch's summed squared errors on known cells.",
    ),
    blocks: couplingBlocks,
    width: couplingWidth("the number of columns"),
    scaling: {
      kind: "choice",
      options: [
        { value: "min-max", label: "From 0 to 1" },
        { value: "z-score", label: "Z-scores (our extension)" },
      ],
      label: "Scale of numbers",
      hint: "Z-scores make errors larger, so they need a stronger pull of the likelihood.",
      advanced: true,
    },
    identityStart: switchSetting(
      "Start from no move",
      "Our extension: each network starts as the identity, the latent one by a skip connection.",
    ),
    cooling: switchSetting(
      "Cool each stage",
      "Our extension: the learning rate falls along a cosine before each refill.",
    ),
    repeats: wholeSetting(
      "Round trips per refill",
      1,
      64,
      "Above 1 (our extension), each refill is repeated, so the gaps come nearer to rest.",
    ),
  },
  presets: { quick, paper },
  ablation: { label: "No alternation", settings: { alternate: false } },
  tiny: { epochs: 3, epochSteps: 1, batch: 4, blocks: 1, width: 4, repeats: 2 },
  misfit: (data) => tooNarrow("MCFlow", data),
  seconds({ rows, features, askedRows }, settings): number {
    const { epochs, blocks, repeats } = settings;
    const { size, steps } = epochOf(settings, rows, features);
    const width = settings.width || features;
    const weights = 4 * blocks * width * (2 * width + features) + 2 * Math.max(width, features) ** 2;
    const passes = 7 * size * epochs * steps + 2 * Math.log2(epochs + 1) * (rows + askedRows) * repeats;
    return 2.5e-3 * blocks * epochs * steps + passSeconds(passes, weights);
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
