/** The library. Everything exported here is a promise to its users, so it is kept small. */

import { nextTask } from "./engine/compute.ts";
import { DEFAULT_EXPERIMENT } from "./engine/defaults.ts";
import { drawsChunks, writeOutcome } from "./engine/export.ts";
import { fitFor } from "./engine/reuse.ts";
import { runExperiment } from "./engine/run.ts";
import { loadDocument, saveDocument } from "./engine/saved/document.ts";
import { type OpenSource, openSource } from "./engine/source.ts";
import { prepareTrial } from "./engine/trial.ts";
import { LacunaError } from "./errors.ts";
import { mapEvents, resultOf } from "./models/apply.ts";
import type { Task } from "./models/contract.ts";
import type { ReadOptions } from "./table/options.ts";

export type { ReadOptions };
export { LacunaError };

/** A file's contents: its text, or its bytes in any format that Lacuna reads. */
export type Input = string | Uint8Array;

export interface Options {
  model?: string;
  preset?: "quick" | "paper";
  settings?: Record<string, number | boolean | string>;
  seed?: number;
  draws?: number;
  calibrate?: boolean;
  bounds?: Record<string, { min?: number; max?: number }>;
  /** Overrides for the reader's guesses. */
  read?: ReadOptions;
  /** A saved model to use, without training. */
  load?: Uint8Array;
  /** Adds a column that marks each filled cell, and columns for the central band that holds this share. */
  flags?: boolean;
  interval?: number;
  signal?: AbortSignal;
  /** `done` runs from 0 to 1 once in each phase. */
  onProgress?(progress: { phase: string; done: number }): void;
}

export interface Result {
  /** The table in the input's own encoding, separator and number style. */
  bytes: Uint8Array;
  notes: string[];
  text(): string;
  /** Every draw as CSV, in the long layout of R's mice. */
  draws(): string;
  /** The fitted model as a `.lacuna` file. */
  save(): Uint8Array;
}

async function openInput(input: Input, read: ReadOptions = {}): Promise<OpenSource> {
  const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
  const source = await openSource({ name: "The input", bytes, options: read });
  const open = source.table.questions.find(({ topic }) => topic !== "encoding");
  if (!open) return source;
  const answers = open.choices.map(({ label, options }) => `${JSON.stringify(options)} for ${label}`);
  throw new LacunaError(`${open.text} Set the option read to ${answers.join(", or ")}.`);
}

async function fill(task: Task, input: Input, options: Options & { horizon?: number; rows?: number }): Promise<Result> {
  const source = await openInput(input, options.read);
  const name = "The saved model";
  const saved = options.load && fitFor(source.data, loadDocument({ name, bytes: options.load }), name);
  const defaults = DEFAULT_EXPERIMENT;
  const experiment = {
    task,
    model: options.model ?? defaults.model,
    preset: options.preset ?? defaults.preset,
    settings: options.settings ?? {},
    seed: options.seed ?? defaults.seed,
    draws: options.draws ?? (task === "generate" ? 1 : defaults.draws),
    horizon: options.horizon ?? 0,
    rows: options.rows ?? 0,
    calibrate: options.calibrate ?? null,
    bounds: Object.entries(options.bounds ?? {}).map(([column, { min = null, max = null }]) => ({ column, min, max })),
  };
  const run = runExperiment(prepareTrial(source.data, experiment).trial, experiment, { backend: "wasm" }, saved);
  const outcome = await resultOf(
    mapEvents(run, async (event) => {
      if (event.type === "progress") options.onProgress?.({ phase: event.phase, done: event.done });
      // An abort can only arrive between tasks.
      if (options.signal) await nextTask();
      options.signal?.throwIfAborted();
    }),
  );
  const layout = { flags: options.flags, interval: options.interval };
  const { bytes, notes } = writeOutcome(source, outcome, layout);
  return {
    bytes,
    notes: [...source.table.notes, ...outcome.notes, ...notes],
    text: () => new TextDecoder(source.table.source.encoding).decode(bytes),
    draws: () => [...drawsChunks(source, outcome, layout)].join(""),
    save: () => saveDocument({ kind: "model", fit: outcome.fit }),
  };
}

/** The same table with its gaps filled. */
export function impute(input: Input, options: Options = {}): Promise<Result> {
  return fill("impute", input, options);
}

/** The next `horizon` rows, their time stamps continued. */
export function forecast(input: Input, options: Options & { horizon: number }): Promise<Result> {
  return fill("forecast", input, options);
}

export function generate(input: Input, options: Options & { rows: number }): Promise<Result> {
  return fill("generate", input, options);
}
