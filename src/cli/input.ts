/** What a model command works on: a table, or a saved project with its own choices and fitted model. */
import { basename } from "node:path";
import { DEFAULT_EXPERIMENT } from "../engine/defaults.ts";
import type { Fit } from "../engine/run/fit.ts";
import { fitFor } from "../engine/run/reuse.ts";
import { loadDocument } from "../engine/saved/document.ts";
import { trainsAlike } from "../engine/saved/project.ts";
import type { Setup } from "../engine/setup.ts";
import { datasetFor, type NamedBytes, type OpenSource, type Source } from "../engine/source.ts";
import { LacunaError } from "../errors.ts";
import { defaultMask } from "../mask/hide.ts";
import type { Dataset } from "../table/dataset.ts";
import type { Ruling } from "../table/kept-empty.ts";
import { type ReadFlags, readBytes, readInput } from "./read-flags.ts";

export interface Work extends OpenSource {
  source: Source;
  setup: Setup;
  /** A project's fit for the model and settings chosen in it. */
  fit: Fit | null;
  /** The user's rulings on that fit's gaps. */
  rulings: Ruling[];
  fromProject: boolean;
}

async function readNamed(path: string): Promise<NamedBytes> {
  return { name: basename(path), bytes: await readBytes(path) };
}

export async function readWork(path: string, flags: ReadFlags & { places?: string }): Promise<Work> {
  const { table, source, project } = await readInput(path, flags);
  const places = flags.places ? await readNamed(flags.places) : source.places;
  const data = await datasetFor(table, places);
  const setup = project?.setup ?? { mask: defaultMask(data), strokes: [], experiment: DEFAULT_EXPERIMENT };
  const kept = project?.fits.findLast((each) => trainsAlike(each.setup.experiment, setup.experiment));
  return {
    table,
    data,
    source: { ...source, places },
    setup,
    fit: kept?.fit ?? null,
    rulings: kept?.rulings ?? [],
    fromProject: project !== null,
  };
}

export async function readFit(path: string, data: Dataset): Promise<Fit> {
  const file = await readNamed(path);
  return fitFor(data, loadDocument(file), file.name);
}

/** The model given to --load, which --model may not contradict. */
export function checkedFit(fit: Fit, { load, model }: { load?: string; model?: string }): Fit {
  if (!model || model === fit.trained.model) return fit;
  throw new LacunaError(`${load} holds the model ${fit.trained.model}, not ${model}; leave out --model.`);
}
