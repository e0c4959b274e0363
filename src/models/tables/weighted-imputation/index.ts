import { numberSetting, switchSetting, wholeSetting } from "../../common/settings/declare.ts";
import type { Model } from "../../contract.ts";
import { miceDrf } from "../mice/index.ts";
import type { WeightedSettings, WeightedState } from "./types.ts";

const paper: WeightedSettings = {
  weighting: true,
  regressor: "linear",
  sweeps: 10,
  tune: true,
  gamma: 1,
  trees: 20,
  tolerance: 1e-3,
  tuningRows: 2000,
};

export const weightedImputation: Model<WeightedSettings, WeightedState> = {
  id: "weighted-imputation",
  title: "Weighted imputation",
  idea: "Regresses each column on the others, listening most to the rows that resemble those with the gap.",
  paper: {
    title:
      "Distribution Shift in Missing Data Imputation: A Risk-Based Perspective and Importance-Weighted Correction under MAR",
    authors: "Shannon, Liu and Reluga",
  },
  baseline: false,
  data: ["table"],
  tasks: ["impute"],
  diffusion: false,
  draws: false,
  tensors: false,
  categories: "native",
  settings: {
    weighting: { kind: "switch", label: "Importance weights", hint: "Without them, this is plain chained regression." },
    regressor: {
      kind: "choice",
      options: [
        { value: "linear", label: "Linear" },
        { value: "forest", label: "Random forest" },
      ],
      label: "Regressor",
      hint: "Weights help most when the regressor is too simple for the data.",
    },
    sweeps: { ...miceDrf.settings.sweeps, hint: "The most passes over the columns with gaps." },
    tune: switchSetting("Tune the exponent", "Cross-validation chooses how strongly each column is weighted."),
    gamma: numberSetting(
      "Exponent",
      0,
      1,
      "The power of the weights when it is not tuned: 0 ignores them, 1 uses them in full.",
    ),
    trees: { ...miceDrf.settings.trees, advanced: true },
    tolerance: numberSetting(
      "Tolerance",
      0,
      1,
      "Sweeps stop once the median change is below this many standard deviations.",
    ),
    tuningRows: wholeSetting(
      "Rows for tuning",
      20,
      1e6,
      "The sample on which the classifier's penalty and the exponent are chosen.",
    ),
  },
  presets: { quick: { ...paper, sweeps: 5 }, paper },
  ablation: { label: "No weights", settings: { weighting: false } },
  tiny: { sweeps: 2 },
  seconds: ({ rows, features }, { regressor, sweeps, trees, tuningRows }) =>
    regressor === "linear"
      ? 1e-8 * sweeps * (rows + 3 * Math.min(rows, tuningRows)) * features * (features ** 2 / 3 + 25 * features)
      : 5e-7 * trees * (sweeps * rows + 24 * Math.min(rows, tuningRows)) * features ** 2,
  load: async () => (await import("./implementation.ts")).implementation,
};
