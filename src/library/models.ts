import type { Model } from "../models/contract.ts";
import { findModel, models } from "../models/registry.ts";

export interface ModelSummary extends Pick<Model, "id" | "title" | "data" | "diffusion"> {
  tasks: string[];
}

function summaryOf({ id, title, data, tasks, classifies, diffusion }: Model): ModelSummary {
  return { id, title, data, tasks: classifies ? [...tasks, "classify"] : tasks, diffusion };
}

/** Every model, with the data and tasks that it suits. */
export function listModels(): ModelSummary[] {
  return structuredClone(models.map(summaryOf));
}

/** One model with its settings and presets, as a copy that is the caller's to change. */
export function describeModel(id: string): ModelSummary & Pick<Model, "settings" | "presets"> {
  const model = findModel(id);
  return structuredClone({ ...summaryOf(model), settings: model.settings, presets: model.presets });
}
