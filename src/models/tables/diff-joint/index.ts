import { passSeconds, rowSettings } from "../../common/rows/settings.ts";
import { numberSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { Model } from "../../contract.ts";
import type { DiffJointSettings, DiffJointState } from "./types.ts";

const paper: DiffJointSettings = {
  keepEmpty: false,
  candidates: "all",
  flagRule: "or",
  rounds: 10,
  trainSteps: 4000,
  learningRate: 1e-4,
  batch: 4096,
  batchCells: 1e7,
  width: 1024,
  samples: 30,
  steps: 50,
  topNoise: 80,
  repeats: 10,
  trainRows: 1e6,
};

const quick: DiffJointSettings = {
  ...paper,
  rounds: 4,
  trainSteps: 600,
  learningRate: 0.006,
  batch: 128,
  batchCells: 16_000,
  width: 48,
  samples: 8,
  steps: 7,
  topNoise: 2,
  repeats: 6,
  trainRows: 2000,
};

export const diffJoint: Model<DiffJointSettings, DiffJointState> = {
  id: "diff-joint",
  title: "Diff-Joint",
  idea: "Diffuses each row together with flags that say which of its gaps mean “not applicable” and should stay empty.",
  paper: {
    title: "Learning What Not to Impute: An Uncertainty-Aware Diffusion Framework for Meaningful Missingness",
    authors: "Zhang, Ouyang, Li, Zhu, Cheng and Xie",
  },
  baseline: false,
  data: ["table"],
  tasks: ["impute", "generate"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    keepEmpty: {
      kind: "switch",
      label: "Keep meaningful gaps empty",
      hint: "It flags some gaps in every candidate column, even where none is meaningful; check them in the audit.",
      drawing: true,
    },
    candidates: {
      kind: "choice",
      options: [
        { value: "all", label: "Every column" },
        { value: "categories", label: "Categories" },
        { value: "numbers", label: "Numbers" },
      ],
      label: "Candidate columns",
      hint: "The columns in which a gap may mean “not applicable”.",
    },
    rounds: { kind: "integer", min: 1, max: 50, label: "Rounds", hint: "Each trains, draws, and relabels the gaps." },
    ...rowSettings,
    trainSteps: { ...rowSettings.trainSteps, hint: "In each round. More steps fit better and take longer." },
    flagRule: {
      kind: "choice",
      options: [
        { value: "or", label: "Scatter or vote" },
        { value: "uncertainty", label: "Scatter alone" },
        { value: "vote", label: "Vote alone" },
        { value: "and", label: "Scatter and vote" },
      ],
      label: "Flag a gap by",
      hint: "Scatter is how far a gap's samples disagree; the vote is that of their sampled flags.",
      advanced: true,
    },
    samples: wholeSetting("Samples per gap", 2, 100, "Drawn to measure a gap's scatter and to take its vote."),
    steps: { ...diffusionSettings.steps, advanced: true },
    topNoise: numberSetting(
      "Starting noise",
      1,
      80,
      "The paper starts at 80. Lower (our extension) spends few steps where they matter; the data's deviation is 0.5.",
    ),
    repeats: wholeSetting(
      "Repeats per step",
      1,
      20,
      "Each step is noised and taken again, which ties gaps closer to known cells.",
    ),
    trainRows: wholeSetting(
      "Rows to learn from",
      10,
      1e6,
      "Every round draws all their gaps, so a longer file is sampled down to this many.",
    ),
  },
  presets: { quick, paper },
  ablation: { label: "Vote alone", settings: { flagRule: "vote" } },
  tiny: { keepEmpty: true, rounds: 2, trainSteps: 2, batch: 8, width: 8, samples: 2, steps: 2, repeats: 1 },
  seconds(job, settings): number {
    const { width, rounds, trainSteps, trainRows, samples, steps, repeats } = settings;
    const drawn = rounds * Math.min(job.rows, trainRows) * samples + job.askedRows * job.draws;
    const trained = 6 * rounds * trainSteps * batchSize(settings, 2 * job.features);
    return passSeconds(trained + 2 * steps * repeats * drawn, width * (8 * width + 6 * job.features));
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
