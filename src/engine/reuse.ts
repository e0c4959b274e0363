/** Using a saved fit on new rows. */
import { LacunaError } from "../errors.ts";
import type { Model } from "../models/contract.ts";
import { checkSameColumns } from "../table/coding.ts";
import type { Dataset } from "../table/dataset.ts";
import { checkedSettings, type Experiment } from "./experiment.ts";
import type { Fit } from "./fit.ts";
import type { SavedDocument } from "./saved/document.ts";

/** The fit with the experiment's drawing settings laid over its own. Refuses what it was not fitted for. */
export function reuseFit(model: Model, fit: Fit, experiment: Experiment): Fit {
  const { trained } = fit;
  if (trained.task !== experiment.task) {
    throw new LacunaError(`The saved model was fitted to ${trained.task}; fit another to ${experiment.task}.`);
  }
  if (trained.task === "forecast" && experiment.horizon > trained.horizon) {
    throw new LacunaError(
      `The saved model forecasts at most ${trained.horizon} rows; fit another for ${experiment.horizon}.`,
    );
  }
  const changes = checkedSettings(model, experiment.settings);
  const fixed = Object.keys(changes).find(
    (key) => !model.settings[key].drawing && changes[key] !== trained.settings[key],
  );
  if (fixed)
    throw new LacunaError(`The setting ${fixed} was fixed when the saved model was fitted; fit another to change it.`);
  return {
    trained: { ...trained, settings: { ...model.presets.quick, ...trained.settings, ...changes } },
    calibration: experiment.calibrate === false ? null : fit.calibration,
  };
}

/** The fitted model in a saved file (in a project, the latest), refused by the file's name unless it is for these columns. */
export function fitFor(data: Dataset, saved: SavedDocument, name: string): Fit {
  const fit = saved.kind === "model" ? saved.fit : saved.fits.at(-1)?.fit;
  if (!fit) throw new LacunaError(`${name} is a project with no fitted model; run one in it and save it again.`);
  checkSameColumns(fit.trained.coding, data.features, name);
  return fit;
}
