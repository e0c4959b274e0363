/** What follows from the settings, for both the descriptor and the implementation. */

import type { Task } from "../../contract.ts";
import type { ProcessSettings, Role } from "./types.ts";

/** The noise levels that a draw visits. Euler's method is unstable in long strides, so the SDE skips none. */
export function levelsVisited(role: Role, settings: ProcessSettings): number {
  if (settings.form === "continuous" && settings.sampler === "ddpm") return settings.steps;
  return role === "generator" ? settings.generateSteps : settings.sampleSteps;
}

/** `batchCells` is set for CSDI's network. The forecaster is lighter, and the other two work on whole rows. */
export function cellsPerBatch(role: Role, { batchCells }: ProcessSettings, features: number): number {
  return batchCells * (role === "csdi" ? 1 : role === "forecaster" ? 3 : features);
}

export function roleOf(task: Task, { imputer }: ProcessSettings): Role {
  return ({ impute: imputer, forecast: "forecaster", generate: "generator" } as const)[task];
}
