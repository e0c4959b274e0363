/** `interpolate`: the series at a place that has no sensor. */
import { basename } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { ModelDriver } from "../engine/backend/model-driver.ts";
import type { RunEvent } from "../engine/events.ts";
import type { Experiment } from "../engine/experiment.ts";
import { limitsOf } from "../engine/run/constrain.ts";
import { type Fit, fitExperiment } from "../engine/run/fit.ts";
import {
  type Interpolation,
  interpolate,
  interpolationCsv,
  interpolationDraws,
  remotenessOf,
} from "../engine/run/interpolate.ts";
import { fitIn } from "../engine/run/reuse.ts";
import { columnFor, keepFeatures } from "../engine/run/virtual-sensor.ts";
import { loadDocument, saveDocument } from "../engine/saved/document.ts";
import { LacunaError } from "../errors.ts";
import type { SpatialState } from "../models/common/spatial.ts";
import { findModel, models } from "../models/registry.ts";
import { BAND_SHARE } from "../numeric/crps.ts";
import { type Dataset, datasetOf, type Place } from "../table/dataset.ts";
import { channelsOf, placedFeatures } from "../table/sensors.ts";
import { listed } from "../table/wording.ts";
import { examples } from "./examples.ts";
import { share } from "./flag-values.ts";
import { checkedFit, readWork, type Work } from "./input.ts";
import { checkWritable, type Output, writeOutputs } from "./output.ts";
import { addReadFlags, type ReadFlags, readBytes } from "./read-flags.ts";
import { withProgress } from "./report-progress.ts";
import { addRunFlags, type RunFlags, withFlags } from "./run-flags.ts";
import { threadPool } from "./threads.ts";

interface InterpolateFlags extends ReadFlags, RunFlags {
  at: Place;
  places?: string;
  output?: string;
  drawsOut?: string;
  interval?: number;
  save?: string;
  load?: string;
}

const DEFAULT_MODEL = "dynasti";

function place(text: string): Place {
  const parts = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  const [latitude, longitude] = parts;
  if (parts.length === 2 && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360) return { latitude, longitude };
  throw new InvalidArgumentError("Use LAT,LON in degrees, latitude from -90 to 90, as in 39.93,116.4.");
}

/** The model given to --load, or a project's own unless the flags ask for another. Its sensors may be other ones. */
async function savedFit(work: Work, flags: InterpolateFlags): Promise<Fit | undefined> {
  if (!flags.load) {
    const refits = flags.model || flags.preset || flags.set || flags.calibrate;
    return work.fit && findModel(work.fit.trained.model).spatial && !refits ? work.fit : undefined;
  }
  const saved = loadDocument({ name: basename(flags.load), bytes: await readBytes(flags.load) });
  const fit = fitIn(saved, flags.load);
  return checkedFit(fit, flags);
}

function experimentOf({ setup }: Work, flags: InterpolateFlags, saved: Fit | undefined): Experiment {
  const keepsOwn = !saved && findModel(setup.experiment.model).spatial;
  const chosen = keepsOwn ? {} : { model: saved?.trained.model ?? DEFAULT_MODEL, settings: {} };
  const experiment = withFlags({ ...setup.experiment, task: "impute", bounds: [], ...chosen }, flags);
  const model = findModel(experiment.model);
  if (model.spatial) return experiment;
  const able = models.filter(({ spatial }) => spatial).map(({ id }) => id);
  throw new LacunaError(`${model.title} knows nothing of places; use the model ${able.join(" or ")}.`);
}

async function* perform(
  source: Dataset,
  experiment: Experiment,
  flags: InterpolateFlags,
  saved: Fit | undefined,
): AsyncGenerator<RunEvent, { fit: Fit; answer: Interpolation }> {
  const placed = placedFeatures(source);
  if (placed.length === 0) {
    throw new LacunaError(
      "Say where the sensors are with --places, a table of each one's name, latitude and longitude.",
    );
  }
  const data = keepFeatures(source, placed);
  const channels = saved ? (saved.trained.state as SpatialState).channels : channelsOf(data);
  // A mistyped bound should not cost a run.
  limitsOf(datasetOf("series", channels.map(columnFor), []), experiment.bounds);
  const others = source.features.filter((_, feature) => !placed.includes(feature)).map(({ name }) => name);
  if (others.length > 0) yield { type: "note", text: `Left out ${listed(others)}: no numbers with coordinates.` };
  const remote = remotenessOf(data, flags.at);
  if (remote) yield { type: "note", text: remote };

  const pool = threadPool(flags.workers);
  const driver = new ModelDriver(findModel(experiment.model), experiment.seed, "wasm", pool);
  const fit = saved ?? (yield* fitExperiment(driver, data, experiment));
  return { fit, answer: yield* interpolate(fit, data, flags.at, experiment, { backend: "wasm", pool }) };
}

async function run(path: string, flags: InterpolateFlags): Promise<void> {
  checkWritable([flags.output, flags.drawsOut, flags.save]);
  const work = await readWork(path, flags);
  const saved = await savedFit(work, flags);
  const experiment = experimentOf(work, flags, saved);
  const { fit, answer } = await withProgress(perform(work.data, experiment, flags, saved), flags.quiet);
  const outputs: Output[] = [{ path: flags.output, chunks: [interpolationCsv(answer, flags.interval ?? BAND_SHARE)] }];
  if (flags.drawsOut) outputs.push({ path: flags.drawsOut, chunks: interpolationDraws(answer) });
  if (flags.save) outputs.push({ path: flags.save, chunks: [saveDocument({ kind: "model", fit })] });
  await writeOutputs(outputs);
}

export function interpolateCommand(): Command {
  const command = new Command("interpolate")
    .description("write the series at a place that has no sensor")
    .argument("<file>", "a table with a column for each sensor, a .lacuna project, or - for standard input")
    .option("--places <file>", "a table of each sensor's name, latitude and longitude")
    .requiredOption("--at <lat,lon>", "the place, in degrees", place)
    .option("-o, --output <file>", "write here instead of to standard output")
    .option("--interval <share>", `the share that the band holds (default: ${BAND_SHARE})`, share)
    .option("--draws-out <file>", "write every draw, in the long layout of R's mice")
    .option("--save <file>", "keep the fitted model")
    .option("--load <file>", "use a saved model, without training; the sensors may be other ones")
    .addHelpText("after", examples("interpolate pm25.csv --places stations.csv --at 39.93,116.4 -o here.csv"))
    .action(run);
  const model = addRunFlags(command).options.find(({ long }) => long === "--model");
  if (model) model.description = `${DEFAULT_MODEL} (the default) or inverse-distance`;
  return addReadFlags(command);
}
