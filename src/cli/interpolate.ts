import { Command, InvalidArgumentError } from "commander";
import { DEFAULT_SPATIAL_MODEL, interpolateTask } from "../library/interpolate.ts";
import { BAND_SHARE } from "../numeric/crps.ts";
import type { Place } from "../table/dataset.ts";
import { examples } from "./examples.ts";
import { share } from "./flag-values.ts";
import { addReadFlags } from "./read-flags.ts";
import { addRunFlags } from "./run-flags.ts";
import { begin, type TaskFlags } from "./task.ts";

function place(text: string): Place {
  const parts = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  const [latitude, longitude] = parts;
  if (parts.length === 2 && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360) return { latitude, longitude };
  throw new InvalidArgumentError("Use LAT,LON in degrees, latitude from -90 to 90, as in 39.93,116.4.");
}

async function run(path: string, flags: TaskFlags & { at: Place }): Promise<void> {
  const { input, options, terminal, deliver } = await begin("interpolate", path, flags);
  await deliver(await interpolateTask(input, { ...options, at: flags.at }, terminal));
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
  if (model) model.description = `${DEFAULT_SPATIAL_MODEL} (the default) or inverse-distance`;
  return addReadFlags(command);
}
