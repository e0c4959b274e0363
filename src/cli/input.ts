/** What a model command works on: a table, or a saved project with its own choices and fitted model. */
import { basename } from "node:path";
import { DEFAULT_EXPERIMENT } from "../engine/defaults.ts";
import type { Fit } from "../engine/fit.ts";
import { fitFor } from "../engine/reuse.ts";
import { loadDocument, type SavedDocument } from "../engine/saved/document.ts";
import type { Setup } from "../engine/setup.ts";
import { type OpenSource, openSource } from "../engine/source.ts";
import { LacunaError } from "../errors.ts";
import { defaultMask } from "../mask/hide.ts";
import type { Dataset } from "../table/dataset.ts";
import { toDataset } from "../table/to-dataset.ts";
import { type ReadFlags, readBytes, readInput, readOptionsOf } from "./read-flags.ts";

export interface Work extends OpenSource {
  setup: Setup;
  fit: Fit | null;
  fromProject: boolean;
}

async function readSaved(path: string): Promise<SavedDocument> {
  return loadDocument({ name: basename(path), bytes: await readBytes(path) });
}

export async function readWork(path: string, flags: ReadFlags): Promise<Work> {
  if (!path.toLowerCase().endsWith(".lacuna")) {
    const { table } = await readInput(path, flags);
    const data = toDataset(table);
    return {
      table,
      data,
      setup: { mask: defaultMask(data), strokes: [], experiment: DEFAULT_EXPERIMENT },
      fit: null,
      fromProject: false,
    };
  }
  const saved = await readSaved(path);
  if (saved.kind === "model")
    throw new LacunaError(`${path} is a fitted model with no data; give it to --load, with a table.`);
  const opened = await openSource({ ...saved.source, options: { ...saved.source.options, ...readOptionsOf(flags) } });
  return { ...opened, setup: saved.setup, fit: saved.fit, fromProject: true };
}

export async function readFit(path: string, data: Dataset): Promise<Fit> {
  return fitFor(data, await readSaved(path), basename(path));
}
