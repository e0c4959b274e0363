/** Using a saved fit on new rows. */
import { LacunaError } from "../../errors.ts";
import type { Goal, Model } from "../../models/contract.ts";
import type { Settings } from "../../models/settings.ts";
import { checkSameColumns } from "../../prepare/coding.ts";
import type { Dataset } from "../../table/dataset.ts";
import { checkedSettings, type Experiment, goalOf, knownIn } from "../experiment.ts";
import type { SavedDocument } from "../saved/document.ts";
import type { Fit } from "./fit.ts";

/** Calibration holds only for the goal that it was made on. */
function retasked(model: Model, fit: Fit, goal: Goal): Fit {
  const { trained } = fit;
  if (!model.retask || (trained.task === goal.task && trained.horizon >= goal.horizon)) return fit;
  const state = model.retask(trained.state, goal);
  if (state) return { trained: { ...trained, ...goal, state }, calibration: null };
  throw new LacunaError(`The saved model's window is too short to forecast ${goal.horizon} rows; fit another.`);
}

/** The fit with the experiment's drawing settings laid over its own. Refuses what it was not fitted for. */
export function reuseFit(model: Model, fit: Fit, experiment: Experiment): Fit {
  const { trained, calibration } = retasked(model, fit, goalOf(experiment));
  if (trained.task !== experiment.task) {
    throw new LacunaError(`The saved model was fitted to ${trained.task}; fit another to ${experiment.task}.`);
  }
  if (trained.task === "forecast" && experiment.horizon > trained.horizon) {
    throw new LacunaError(
      `The saved model forecasts at most ${trained.horizon} rows; fit another for ${experiment.horizon}.`,
    );
  }
  const unlearned = knownIn(experiment).find((name) => !trained.stages?.known?.columns.includes(name));
  if (unlearned !== undefined)
    throw new LacunaError(`The saved model was not fitted with "${unlearned}" known ahead; fit another.`);
  // Lacuna 0.1 had no bootstrap, so its fits go without.
  const sinceAdded: Settings = "bootstrap" in model.settings ? { bootstrap: false } : {};
  const changes = checkedSettings(model, experiment.settings);
  const fixed = Object.keys(changes).find(
    (key) => !model.settings[key].drawing && changes[key] !== trained.settings[key],
  );
  if (fixed)
    throw new LacunaError(`The setting ${fixed} was fixed when the saved model was fitted; fit another to change it.`);
  return {
    trained: { ...trained, settings: { ...model.presets.quick, ...sinceAdded, ...trained.settings, ...changes } },
    calibration: experiment.calibrate === false ? null : calibration,
  };
}

/** The fitted model in a saved file; in a project, the latest. */
export function fitIn(saved: SavedDocument, name: string): Fit {
  const fit = saved.kind === "model" ? saved.fit : saved.fits.at(-1)?.fit;
  if (!fit) throw new LacunaError(`${name} is a project with no fitted model; run one in it and save it again.`);
  return fit;
}

/** The file's fitted model, refused by the file's name unless it is for these columns. */
export function fitFor(data: Dataset, saved: SavedDocument, name: string): Fit {
  const fit = fitIn(saved, name);
  checkSameColumns(fit.trained.coding, data.features, name);
  return fit;
}
