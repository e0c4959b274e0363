import { blocksSetting, passSeconds, rowSettings } from "../../common/rows/settings.ts";
import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import { diffusionSettings } from "../../common/settings/diffusion.ts";
import { batchSize } from "../../common/settings/training.ts";
import type { Model } from "../../contract.ts";
import type { LatentSettings, LatentState } from "./types.ts";

const paper: LatentSettings = {
  trainSteps: 11_750,
  autoencoderSteps: 11_750,
  learningRate: 9e-5,
  batch: 256,
  batchCells: 1e7,
  width: 256,
  blocks: 4,
  space: "latent",
  imputer: "guided",
  guidance: 1,
  steps: 1000,
  latentShare: 0.5,
  latentMost: 98,
  output: "noise",
  compare: false,
};

const quick: LatentSettings = {
  ...paper,
  trainSteps: 1500,
  autoencoderSteps: 1500,
  learningRate: 0.003,
  batch: 128,
  batchCells: 12_000,
  width: 64,
  blocks: 2,
  steps: 50,
  latentMost: 16,
  output: "velocity",
  compare: true,
};

export const latentDiffusion: Model<LatentSettings, LatentState> = {
  id: "latent-diffusion",
  title: "Latent diffusion",
  idea: "Squeezes each row into a short code with no gaps, diffuses the codes, and steers them towards the known cells.",
  paper: { title: "Latent Diffusion for Missing Data", authors: "Estad, Peis and Frellsen" },
  baseline: false,
  data: ["table"],
  tasks: ["impute", "generate"],
  diffusion: true,
  draws: true,
  tensors: true,
  categories: "one-hot",
  settings: {
    space: {
      kind: "choice",
      options: [
        { value: "latent", label: "Latent codes" },
        { value: "data", label: "The data itself" },
      ],
      label: "Diffuse",
      hint: "In data space the network sees zeros in the gaps, and is scored on the known cells.",
    },
    imputer: {
      kind: "choice",
      options: [
        { value: "guided", label: "Guidance" },
        { value: "autoencoder", label: "The autoencoder alone" },
        { value: "replacement", label: "Replacement (data space)" },
      ],
      label: "Fill by",
      hint: "Guidance pulls each step towards the known cells; replacement pastes them in.",
    },
    guidance: {
      kind: "number",
      min: 0,
      max: 10,
      label: "Guidance strength",
      hint: "The pull's length as a multiple of the score's. The paper's is 1; others are our extension.",
      drawing: true,
    },
    steps: { ...diffusionSettings.steps, drawing: true },
    ...rowSettings,
    autoencoderSteps: { ...rowSettings.trainSteps, label: "Autoencoder steps" },
    latentShare: numberSetting("Code size", 0.01, 1, "As a share of the row's width, and at least 2 numbers."),
    latentMost: wholeSetting("Largest code", 2, 1024, "However wide the row, its code has at most this many numbers."),
    blocks: blocksSetting,
    output: diffusionSettings.output,
    compare: switchSetting(
      "Train a data-space rival",
      "For the view alone: the same diffusion on the rows themselves.",
    ),
  },
  presets: { quick, paper },
  ablation: { label: "In data space", settings: { space: "data" } },
  tiny: { trainSteps: 2, autoencoderSteps: 2, batch: 8, steps: 3, width: 8, blocks: 1 },
  misfit(_data, { task }, { space, imputer }): string | null {
    if (space === "latent" && imputer === "replacement")
      return "Known cells cannot be pasted into a code; set space to data, or imputer to guided.";
    if (imputer !== "autoencoder") return null;
    if (space === "data") return "There is no autoencoder in data space; set space to latent, or imputer to guided.";
    return task === "generate" ? "The autoencoder alone cannot generate rows; set imputer to guided." : null;
  },
  seconds(job, settings): number {
    const { width, blocks, trainSteps, autoencoderSteps, compare, steps } = settings;
    const trained = 6 * batchSize(settings, job.features) * (autoencoderSteps + (compare ? 2 : 1) * trainSteps);
    return passSeconds(
      trained + 3 * job.askedRows * job.draws * steps,
      width * ((2 * blocks + 1) * width + job.features),
    );
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
