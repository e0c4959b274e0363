/** Using a saved fit on new rows. */

import { LacunaError } from "../../errors.ts";
import { anchorIn } from "../../models/anchor/index.ts";
import type { Goal, Model } from "../../models/contract.ts";
import type { Settings } from "../../models/settings.ts";
import { checkSameColumns } from "../../prepare/coding.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { ModelDriver } from "../backend/model-driver.ts";
import type { RunEvent } from "../events.ts";
import { checkedSettings, type Experiment, goalOf, knownIn } from "../experiment.ts";
import type { SavedDocument } from "../saved/document.ts";
import { calibrate, holdOut } from "./calibrate.ts";
import { type Fit, fitExperiment, trainsOn } from "./fit.ts";

/** Calibration holds only for the goal that it was made on. */
function retasked(model: Model, fit: Fit, goal: Goal): Fit {
  const { trained } = fit;
  if (!model.retask || anchorIn(trained) || (trained.task === goal.task && trained.horizon >= goal.horizon)) return fit;
  const state = model.retask(trained.state, goal);
  if (state) return { trained: { ...trained, ...goal, state }, calibration: null };
  throw new LacunaError(`The saved model's window is too short to forecast ${goal.horizon} rows; fit another.`);
}

/** The fit with the experiment's drawing settings, or its greater number of steps, laid over its own. Refuses what it was not fitted for. */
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
  const own = { ...model.presets.quick, ...model.formerly, ...sinceAdded, ...trained.settings } as Settings;
  const longer = trainsOn(model) && changes.trainSteps > own.trainSteps;
  const fixed = Object.keys(changes).find(
    (key) => !model.settings[key].drawing && changes[key] !== own[key] && !(longer && key === "trainSteps"),
  );
  if (fixed)
    throw new LacunaError(`The setting ${fixed} was fixed when the saved model was fitted; fit another to change it.`);
  return {
    trained: { ...trained, settings: { ...own, ...changes } },
    calibration: experiment.calibrate === false ? null : calibration,
  };
}

/** A saved fit made ready: trained on if more steps are asked for, and calibrated again if it is to draw otherwise. */
export async function* resumeFit(
  driver: ModelDriver,
  saved: Fit,
  training: Dataset,
  experiment: Experiment,
  checkpoint?: unknown,
): AsyncGenerator<RunEvent, Fit> {
  const fit = reuseFit(driver.model, saved, experiment);
  const [before, after] = [saved, fit].map(({ trained }) => trained.settings);
  if (after.trainSteps > before.trainSteps) {
    checkSameColumns(fit.trained.coding, training.features);
    yield { type: "note", text: `Training went on from step ${before.trainSteps} to ${after.trainSteps}.` };
    return yield* fitExperiment(driver, training, experiment, checkpoint, fit);
  }
  // Only a calibration with its coverage was made by a release that would have made it again.
  const stale = fit.calibration?.coverage && Object.keys(before).some((key) => before[key] !== after[key]);
  const sameOrder = fit.trained.coding.columns.every(
    ({ feature }, at) => feature.added || training.features[at]?.name === feature.name,
  );
  const holdout =
    stale && sameOrder && fit.trained.task === "forecast" && holdOut(training, fit.trained, experiment.seed);
  if (!holdout) return fit;
  yield { type: "snapshot", state: fit.trained };
  return { ...fit, calibration: yield* calibrate(driver, fit.trained, holdout) };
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
