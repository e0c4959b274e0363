import { longestGroup } from "../../../table/windows.ts";
import type { Model } from "../../contract.ts";
import type { RidgeSettings, RidgeState } from "./types.ts";

const defaults: RidgeSettings = { history: 0, penalty: 1 };
const SPARE_ROWS = 8;

export const ridge: Model<RidgeSettings, RidgeState> = {
  id: "ridge",
  title: "Ridge regression",
  idea: "One linear map from history to horizon, with whole error paths from the past.",
  paper: null,
  baseline: true,
  data: ["series"],
  tasks: ["forecast"],
  diffusion: false,
  draws: true,
  tensors: false,
  categories: "one-hot",
  settings: {
    history: {
      kind: "integer",
      min: 0,
      max: 1024,
      label: "History",
      hint: "Rows the forecast reads. 0 chooses from the horizon and the file's length.",
    },
    penalty: {
      kind: "number",
      min: 1e-6,
      max: 1e6,
      label: "Penalty",
      hint: "More pulls the forecast to the last value.",
    },
  },
  presets: { quick: defaults, paper: defaults },
  ablation: null,
  tiny: {},
  misfit: (data, { horizon }, { history }) => {
    const [needed, rows] = [horizon + history + SPARE_ROWS, longestGroup(data)];
    return rows >= needed
      ? null
      : `It needs a series of ${needed} rows to forecast ${horizon}; the longest has ${rows}.`;
  },
  load: async () => (await import("./implementation.ts")).implementation,
};
