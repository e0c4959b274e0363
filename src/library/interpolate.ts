/** `interpolate`: the series at a place that has no sensor. */

import { ModelDriver } from "../engine/backend/model-driver.ts";
import type { RunEvent } from "../engine/events.ts";
import type { Experiment } from "../engine/experiment.ts";
import { type Fit, fitExperiment } from "../engine/run/fit.ts";
import {
  type Interpolation,
  interpolate,
  interpolationCsv,
  interpolationDraws,
  remotenessOf,
} from "../engine/run/interpolate.ts";
import { columnFor, keepFeatures } from "../engine/run/virtual-sensor.ts";
import { saveDocument } from "../engine/saved/document.ts";
import { LacunaError } from "../errors.ts";
import type { SpatialState } from "../models/common/spatial.ts";
import { findModel, models } from "../models/registry.ts";
import { BAND_SHARE } from "../numeric/crps.ts";
import { boundRules } from "../prepare/rules/own.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";
import { channelsOf, placedFeatures } from "../table/sensors.ts";
import { listed } from "../table/wording.ts";
import { type Caller, noting, runtimeOf } from "./caller.ts";
import { asksForRefit, loadedFit, withOptions } from "./experiment.ts";
import type { InputFile, InterpolateOptions } from "./options.ts";
import { csvTable, type InterpolateResult } from "./results.ts";
import { openWork, type Work } from "./work.ts";

export const DEFAULT_SPATIAL_MODEL = "dynasti";

function projectFit({ fit }: Work, options: InterpolateOptions): Fit | undefined {
  return fit && findModel(fit.trained.model).spatial && !asksForRefit(options) ? fit : undefined;
}

function experimentOf({ setup }: Work, options: InterpolateOptions, saved: Fit | undefined): Experiment {
  const keepsOwn = !saved && findModel(setup.experiment.model).spatial;
  const chosen = keepsOwn ? {} : { model: saved?.trained.model ?? DEFAULT_SPATIAL_MODEL, settings: {} };
  const experiment = withOptions({ ...setup.experiment, task: "impute", bounds: [], ...chosen }, options);
  const model = findModel(experiment.model);
  if (model.spatial) return experiment;
  const able = models.filter(({ spatial }) => spatial).map(({ id }) => id);
  throw new LacunaError(`${model.title} knows nothing of places; use the model ${able.join(" or ")}.`);
}

async function* perform(
  source: Dataset,
  experiment: Experiment,
  options: InterpolateOptions,
  saved: Fit | undefined,
  { spell }: Caller,
): AsyncGenerator<RunEvent, { fit: Fit; answer: Interpolation }> {
  const placed = placedFeatures(source);
  if (placed.length === 0) {
    throw new LacunaError(
      `Say where the sensors are with ${spell("places")}, a table of each one's name, latitude and longitude.`,
    );
  }
  const data = keepFeatures(source, placed);
  const channels = saved ? (saved.trained.state as SpatialState).channels : channelsOf(data);
  // A mistyped bound should not cost a run.
  boundRules(datasetOf("series", channels.map(columnFor), []), experiment.bounds);
  const others = source.features.filter((_, feature) => !placed.includes(feature)).map(({ name }) => name);
  if (others.length > 0) yield { type: "note", text: `Left out ${listed(others)}: no numbers with coordinates.` };
  const remote = remotenessOf(data, options.at);
  if (remote) yield { type: "note", text: remote };

  const runtime = await runtimeOf(options);
  const driver = new ModelDriver(findModel(experiment.model), experiment.seed, runtime.backend, runtime.pool);
  const fit = saved ?? (yield* fitExperiment(driver, data, experiment));
  return { fit, answer: yield* interpolate(fit, data, options.at, experiment, runtime) };
}

export async function interpolateTask(
  input: InputFile,
  options: InterpolateOptions,
  caller: Caller,
): Promise<InterpolateResult> {
  if (!options.at)
    throw new LacunaError("Say where to interpolate, as in { at: { latitude: 39.93, longitude: 116.4 } }.");
  const work = await openWork(input, options, caller);
  // A saved model's sensors may be other ones.
  const saved = loadedFit(options, caller) ?? projectFit(work, options);
  const experiment = experimentOf(work, options, saved);
  const notes = new Set(work.notes);
  const { fit, answer } = await caller.finish(noting(perform(work.data, experiment, options, saved, caller), notes));
  return {
    ...csvTable(interpolationCsv(answer, options.interval ?? BAND_SHARE), [...notes]),
    drawCount: answer.draws.count,
    draws: () => [...interpolationDraws(answer)].join(""),
    drawChunks: () => interpolationDraws(answer),
    save: () => saveDocument({ kind: "model", fit }),
  };
}
