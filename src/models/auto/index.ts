import type { Model } from "../contract.ts";
import type { GaussianState } from "../gaussian/fit.ts";
import { type GaussianSettings, gaussian } from "../gaussian/index.ts";

export const auto: Model<GaussianSettings, GaussianState> = {
  ...gaussian,
  id: "auto",
  title: "Auto",
  idea: "The default. It runs the Gaussian, which suits every kind of data and task.",
};
