/** The settings of importance-weighted autoencoders. */
import type { SettingsTable } from "../../settings.ts";

export type ImportanceSettings = { particles: number; proposals: number };

export const importanceSettings: SettingsTable<ImportanceSettings> = {
  particles: {
    kind: "integer",
    min: 1,
    max: 100,
    label: "Training particles",
    hint: "Completions of each example in the bound. With 1 it is the ordinary evidence bound.",
    advanced: true,
  },
  proposals: {
    kind: "integer",
    min: 1,
    max: 10_000,
    label: "Candidates",
    hint: "Completions that are weighed for each answer. More are slower and more exact.",
    drawing: true,
  },
};
