/** The settings that every trained network has. */
import type { SettingsTable } from "../../settings.ts";
import { wholeSetting } from "./declare.ts";

export type TrainingSettings = { trainSteps: number; batch: number; learningRate: number; batchCells: number };

export const trainingSettings: SettingsTable<TrainingSettings> = {
  trainSteps: {
    kind: "integer",
    min: 1,
    max: 1e6,
    label: "Training steps",
    hint: "More steps fit better and take longer.",
  },
  learningRate: {
    kind: "number",
    min: 1e-6,
    max: 10,
    label: "Learning rate",
    hint: "Adam's step size. Lower it if training diverges.",
  },
  batch: wholeSetting("Batch size", 1, 1024, "Examples in each training step."),
  batchCells: wholeSetting(
    "Cells per batch",
    100,
    1e7,
    "On a wide file the batch shrinks to this many cells, so that a step takes no longer.",
  ),
};

/** Examples in a batch, when each has `cells` cells. */
export function batchSize({ batch, batchCells }: TrainingSettings, cells: number): number {
  return Math.max(1, Math.min(batch, Math.round(batchCells / cells)));
}
