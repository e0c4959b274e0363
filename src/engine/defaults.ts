import type { Experiment } from "./experiment.ts";

/** With 19 draws, the least and the greatest are the ends of a 90% band. */
export const DEFAULT_EXPERIMENT: Experiment = {
  task: "impute",
  model: "auto",
  preset: "quick",
  settings: {},
  seed: 1,
  draws: 19,
  horizon: 24,
  rows: 500,
  calibrate: null,
  bounds: [],
};

export const MOST_DRAWS = 1000;
