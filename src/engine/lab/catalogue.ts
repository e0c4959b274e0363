import { messageOf } from "../../errors.ts";
import type { Job, Model, ModelInfo } from "../../models/contract.ts";
import { models } from "../../models/registry.ts";
import type { Dataset } from "../../table/dataset.ts";
import { asSeenBy, calibratesByDefault, type Experiment, goalOf, misfitOf, settingsOf } from "../experiment.ts";
import { trainsOn } from "../run/fit.ts";
import { ORIGINS } from "../run/forecast-rows.ts";

export interface CatalogueEntry extends ModelInfo {
  /** Why it cannot run on this file and task, or null. */
  misfit: string | null;
  /** A rough time for this file on one core, or null if it answers at once or cannot run. */
  seconds: number | null;
  /** Whether a finished fit can be trained longer, and whether it is calibrated unless the user says otherwise. */
  trainsOn: boolean;
  calibrates: boolean;
}

function jobOf(model: Model, data: Dataset, experiment: Experiment): Job {
  const goal = goalOf(experiment);
  const indicators = model.categories === "one-hot";
  const calibrates = experiment.calibrate ?? calibratesByDefault(model, experiment);
  const asked = {
    impute: data.rows,
    forecast: goal.horizon * (data.groups.length + (calibrates ? 2 : 1) * ORIGINS),
    generate: experiment.rows,
  };
  return {
    ...goal,
    kind: asSeenBy(model, data, goal).kind,
    features: data.features.reduce((sum, { categories }) => sum + (indicators ? (categories?.length ?? 1) : 1), 0),
    rows: data.rows,
    askedRows: asked[goal.task],
    draws: model.draws && goal.task !== "generate" ? experiment.draws : 1,
  };
}

/** The descriptors as plain data, so that the page never imports a model. */
export function catalogueFor(data: Dataset, experiment: Experiment): CatalogueEntry[] {
  return models.map((model) => {
    const plain = Object.entries(model).filter(([key, value]) => typeof value !== "function" && key !== "tiny");
    const own = model.id === experiment.model ? experiment : { ...experiment, settings: {} };
    const info = {
      ...(Object.fromEntries(plain) as unknown as ModelInfo),
      trainsOn: trainsOn(model),
      calibrates: model.presets[own.preset].calibrate === true || calibratesByDefault(model, own),
    };
    try {
      const settings = settingsOf(model, own);
      const misfit = misfitOf(model, data, goalOf(experiment), settings);
      const seconds = misfit ? null : (model.seconds?.(jobOf(model, data, experiment), settings) ?? null);
      return { ...info, misfit, seconds };
    } catch (error) {
      return { ...info, misfit: messageOf(error), seconds: null };
    }
  });
}
