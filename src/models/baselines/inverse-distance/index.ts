import { lacksPlaces, type SpatialState } from "../../common/spatial.ts";
import type { Model } from "../../contract.ts";
import type { InverseDistanceSettings } from "./types.ts";

export const inverseDistance: Model<InverseDistanceSettings, SpatialState> = {
  id: "inverse-distance",
  title: "Inverse-distance weighting",
  idea: "The mean of the other sensors at that moment, with the nearest weighing most.",
  paper: null,
  baseline: true,
  data: ["series"],
  tasks: ["impute"],
  diffusion: false,
  draws: false,
  tensors: false,
  spatial: true,
  categories: "native",
  settings: {
    power: {
      kind: "number",
      min: 0,
      max: 10,
      label: "Power",
      hint: "A sensor's weight falls with this power of its distance. At 0 all weigh the same.",
      drawing: true,
    },
  },
  presets: { quick: { power: 2 }, paper: { power: 2 } },
  ablation: null,
  tiny: {},
  misfit: lacksPlaces,
  load: async () => (await import("./implementation.ts")).implementation,
};
