/** The settings of importance-weighted autoencoders. */
import type { SettingsTable } from "../../settings.ts";
import { wholeSetting } from "../settings/declare.ts";

export type ImportanceSettings = { particles: number; proposals: number };

export const importanceSettings: SettingsTable<ImportanceSettings> = {
  particles: wholeSetting(
    "Training particles",
    1,
    100,
    "Completions of each example in the bound. With 1 it is the ordinary evidence bound.",
  ),
  proposals: {
    kind: "integer",
    min: 1,
    max: 10_000,
    label: "Candidates",
    hint: "Completions that are weighed for each answer. More are slower and more exact.",
    drawing: true,
  },
};
