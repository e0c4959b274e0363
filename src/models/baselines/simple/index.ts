import type { Model } from "../../contract.ts";
import type { NoSettings, RepeatState, SeasonalSettings } from "./types.ts";

const baseline = {
  paper: null,
  baseline: true,
  diffusion: false,
  tensors: false,
  scale: "literal",
  categories: "native",
  settings: {},
  presets: { quick: {}, paper: {} },
  ablation: null,
  tiny: {},
} as const;

export const linear: Model<NoSettings, number[]> = {
  ...baseline,
  id: "linear",
  title: "Linear interpolation",
  idea: "A straight line across each gap.",
  data: ["series"],
  tasks: ["impute"],
  draws: false,
  load: async () => (await import("./point.ts")).straightLine,
};

export const mean: Model<NoSettings, number[]> = {
  ...baseline,
  id: "mean",
  title: "Column mean",
  idea: "Each column's mean, or its most frequent category.",
  data: ["series", "table"],
  tasks: ["impute", "forecast"],
  draws: false,
  load: async () => (await import("./point.ts")).columnMean,
};

export const lastValue: Model<NoSettings, RepeatState> = {
  ...baseline,
  id: "last-value",
  title: "Last value",
  idea: "Carries the last value on, with errors taken from the past.",
  data: ["series"],
  tasks: ["impute", "forecast"],
  draws: true,
  load: async () => (await import("./repeat.ts")).repeatLast,
};

export const seasonalNaive: Model<SeasonalSettings, RepeatState> = {
  ...baseline,
  id: "seasonal-naive",
  title: "Seasonal naive",
  idea: "Repeats the last season, with errors taken from the past.",
  data: ["series"],
  tasks: ["impute", "forecast"],
  draws: true,
  settings: {
    period: { kind: "integer", min: 0, max: 2000, label: "Period", hint: "Rows in a season. 0 finds it in the data." },
  },
  presets: { quick: { period: 0 }, paper: { period: 0 } },
  load: async () => (await import("./repeat.ts")).repeatSeason,
};
