import { messageOf } from "../../errors.ts";
import type { ModelInfo } from "../../models/contract.ts";
import { models } from "../../models/registry.ts";
import type { Dataset } from "../../table/dataset.ts";
import { type Experiment, goalOf, misfitOf, settingsOf } from "../experiment.ts";

export interface CatalogueEntry extends ModelInfo {
  /** Why it cannot run on this file and task, or null. */
  misfit: string | null;
}

/** The descriptors as plain data, so that the page never imports a model. */
export function catalogueFor(data: Dataset, experiment: Experiment): CatalogueEntry[] {
  return models.map((model) => {
    const { load: _load, misfit: _misfit, tiny: _tiny, ...info } = model;
    try {
      const settings = settingsOf(model, model.id === experiment.model ? experiment : { ...experiment, settings: {} });
      return { ...info, misfit: misfitOf(model, data, goalOf(experiment), settings) };
    } catch (error) {
      return { ...info, misfit: messageOf(error) };
    }
  });
}
