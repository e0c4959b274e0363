/** From a task's options to the experiment that it runs, and the fit that it need not train. */

import type { Experiment } from "../engine/experiment.ts";
import { type Fit, trainsOn } from "../engine/run/fit.ts";
import { fitFor, fitIn } from "../engine/run/reuse.ts";
import { loadDocument } from "../engine/saved/document.ts";
import { LacunaError } from "../errors.ts";
import { findModel } from "../models/registry.ts";
import type { Dataset } from "../table/dataset.ts";
import type { Caller } from "./caller.ts";
import { choicesOf, type RunOptions } from "./options.ts";
import { named } from "./work.ts";

/** The options laid over an experiment. Choosing another model or preset drops the settings made for the old one. */
export function withOptions(
  base: Experiment,
  options: RunOptions & Partial<Pick<Experiment, "horizon" | "rows" | "point">>,
): Experiment {
  const { model = base.model, preset = base.preset, bounds } = options;
  const kept = model === base.model && preset === base.preset ? base.settings : {};
  return {
    ...base,
    model,
    preset,
    settings: { ...kept, ...options.settings },
    seed: options.seed ?? base.seed,
    draws: options.draws ?? base.draws,
    horizon: options.horizon ?? base.horizon,
    rows: options.rows ?? base.rows,
    calibrate: options.calibrate ?? base.calibrate,
    bounds: bounds
      ? Object.entries(bounds).map(([column, { min = null, max = null }]) => ({ column, min, max }))
      : base.bounds,
    ...((options.rules || options.skipRules) && { rules: choicesOf(base.rules, options) }),
    ...(options.point && { point: options.point }),
  };
}

/** Whether the options ask for something that a project's own model was not fitted for. */
export function asksForRefit({ model, preset, settings = {}, calibrate, rules, skipRules }: RunOptions): boolean {
  return Boolean(
    model || preset || calibrate || rules?.length || skipRules?.length || Object.keys(settings).length > 0,
  );
}

/** The model given as `load`, which `model` may not contradict. With `data`, it must be for those columns. */
export function loadedFit({ load, model }: RunOptions, caller: Caller, data?: Dataset): Fit | undefined {
  if (!load) return undefined;
  const file = named("The saved file", load);
  const fit = data ? fitFor(data, loadDocument(file), file.name) : fitIn(loadDocument(file), file.name);
  if (!model || model === fit.trained.model) return fit;
  throw new LacunaError(
    `${file.name} holds the model ${fit.trained.model}, not ${model}; leave out ${caller.spell("model")}.`,
  );
}

/** The options with `trainLonger` as the number of steps that it comes to. */
export function withLongerTraining<Options extends RunOptions & { trainLonger?: number }>(
  options: Options,
  saved: Fit | undefined,
  caller: Caller,
): Options {
  if (!options.trainLonger) return options;
  if (!saved) throw new LacunaError(`There is no fit to train longer; give one with ${caller.spell("load")}.`);
  const model = findModel(saved.trained.model);
  if (!trainsOn(model)) throw new LacunaError(`${model.title} cannot go on from a finished fit; fit it again instead.`);
  const trainSteps = Number(saved.trained.settings.trainSteps) + options.trainLonger;
  return { ...options, settings: { ...options.settings, trainSteps } };
}
