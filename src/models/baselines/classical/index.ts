import { wholeSetting } from "../../common/settings/declare.ts";
import type { Model } from "../../contract.ts";
import type { ClassicalSettings, ClassicalState } from "./types.ts";

const shared: Omit<Model<ClassicalSettings, ClassicalState>, "id" | "title" | "idea" | "load"> = {
  paper: null,
  baseline: true,
  data: ["series"],
  tasks: ["forecast"],
  diffusion: false,
  draws: true,
  tensors: false,
  scale: "tested",
  categories: "native",
  settings: { period: wholeSetting("Period", 0, 2000, "Rows in a season. 0 takes it from the calendar and the data.") },
  presets: { quick: { period: 0 }, paper: { period: 0 } },
  ablation: null,
  tiny: {},
};

export const ets: Model<ClassicalSettings, ClassicalState> = {
  ...shared,
  id: "ets",
  title: "Exponential smoothing",
  idea: "Follows each series' level, trend and season, in the form that fits it best.",
  load: async () => (await import("./implementation.ts")).smoothing,
};

export const theta: Model<ClassicalSettings, ClassicalState> = {
  ...shared,
  id: "theta",
  title: "Theta",
  idea: "Smooths the seasonally adjusted series, and adds half of its long-run trend.",
  load: async () => (await import("./implementation.ts")).thetaMethod,
};
