import { heldDrawsChunks, writeOutcome } from "../engine/results/export.ts";
import type { Fit } from "../engine/run/fit.ts";
import { runExperiment } from "../engine/run/perform.ts";
import { fitFor } from "../engine/run/reuse.ts";
import { prepareTrial } from "../engine/run/trial.ts";
import { loadDocument, saveDocument } from "../engine/saved/document.ts";
import { LacunaError } from "../errors.ts";
import type { Task } from "../models/contract.ts";
import type { Dataset } from "../table/dataset.ts";
import { finish } from "./finish.ts";
import { openInput } from "./input.ts";
import {
  checkOptions,
  experimentOf,
  type ForecastOptions,
  type GenerateOptions,
  type ImputeOptions,
  type Input,
} from "./options.ts";

export interface Result {
  /** The table in the input's own encoding, separator and number style. */
  bytes: Uint8Array;
  /** How the file was read, and what the model wants you to know. */
  notes: string[];
  text(): string;
  /** Every draw as CSV, in the long layout of R's mice. */
  draws(): string;
  /** The fitted model as a `.lacuna` file. */
  save(): Uint8Array;
}

function savedFit(data: Dataset, { load, model }: ImputeOptions): Fit | undefined {
  if (!load) return undefined;
  const name = "The saved model";
  const fit = fitFor(data, loadDocument({ name, bytes: load }), name);
  if (model === undefined || model === fit.trained.model) return fit;
  throw new LacunaError(`${name} is ${fit.trained.model}, not ${model}; leave out the option model.`);
}

async function fill(
  task: Task,
  input: Input,
  options: Partial<ForecastOptions & GenerateOptions> = {},
): Promise<Result> {
  checkOptions(task, options);
  const experiment = experimentOf(task, options);
  const source = await openInput(input, options);
  const { trial } = prepareTrial(source.data, experiment);
  const run = runExperiment(trial, experiment, { backend: "wasm" }, savedFit(source.data, options));
  const outcome = await finish(run, options);
  const layout = { flags: options.flags, interval: options.interval, withHistory: options.withHistory };
  const { bytes, notes } = writeOutcome(source, outcome, layout);
  return {
    bytes,
    notes: [...source.table.notes, ...outcome.notes, ...notes],
    text: () => new TextDecoder(source.table.source.encoding).decode(bytes),
    draws: () => heldDrawsChunks(source, outcome, layout).join(""),
    save: () => saveDocument({ kind: "model", fit: outcome.fit }),
  };
}

/** The same table with its gaps filled. */
export function impute(input: Input, options?: ImputeOptions): Promise<Result> {
  return fill("impute", input, options);
}

/** The next `horizon` rows, their time stamps continued. */
export function forecast(input: Input, options: ForecastOptions): Promise<Result> {
  return fill("forecast", input, options);
}

/** Synthetic rows like the table's own. */
export function generate(input: Input, options: GenerateOptions): Promise<Result> {
  return fill("generate", input, options);
}
