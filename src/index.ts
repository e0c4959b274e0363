/** The library. Everything exported here is a promise to its users, so it is kept small. */

import { auditedTask, auditRuns, entrantsOf } from "./engine/audit-runs.ts";
import { nextTask } from "./engine/compute.ts";
import { DEFAULT_EXPERIMENT } from "./engine/defaults.ts";
import type { RunEvent } from "./engine/events.ts";
import type { Experiment } from "./engine/experiment.ts";
import { drawsChunks, writeOutcome } from "./engine/export.ts";
import { fitFor } from "./engine/reuse.ts";
import { runExperiment } from "./engine/run.ts";
import { loadDocument, saveDocument } from "./engine/saved/document.ts";
import { type OpenSource, openSource } from "./engine/source.ts";
import { prepareTrial } from "./engine/trial.ts";
import { LacunaError } from "./errors.ts";
import { defaultMask } from "./mask/hide.ts";
import { parseMask } from "./mask/spec.ts";
import { mapEvents, resultOf } from "./models/apply.ts";
import type { Task } from "./models/contract.ts";
import { reportHtml } from "./report/html.ts";
import { type AuditSummary, summaryOf } from "./report/record.ts";
import type { ReadOptions } from "./table/options.ts";

export type { AuditSummary, ReadOptions };
export { LacunaError };

/** A file's contents: its text, or its bytes in any format that Lacuna reads. */
export type Input = string | Uint8Array;

interface RunOptions {
  model?: string;
  preset?: "quick" | "paper";
  settings?: Record<string, number | boolean | string>;
  seed?: number;
  draws?: number;
  calibrate?: boolean;
  bounds?: Record<string, { min?: number; max?: number }>;
  /** Overrides for the reader's guesses. */
  read?: ReadOptions;
  signal?: AbortSignal;
  /** `done` runs from 0 to 1 once in each phase. */
  onProgress?(progress: { phase: string; done: number }): void;
}

export interface Options extends RunOptions {
  /** A saved model to use, without training. */
  load?: Uint8Array;
  /** Adds a column that marks each filled cell, and columns for the central band that holds this share. */
  flags?: boolean;
  interval?: number;
}

/** It audits imputation, unless `horizon` asks for a backtest or `rows` for generated rows. */
export interface AuditOptions extends RunOptions {
  /** What to hide, as in "block:0.2". */
  mask?: string;
  horizon?: number;
  rows?: number;
  /** Several models to compare, in place of `model`. */
  models?: string[];
  /** Also runs each with its own idea switched off. */
  ablation?: boolean;
}

export interface AuditResult extends AuditSummary {
  /** The report, as one self-contained page. */
  html(): string;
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

type Sized = RunOptions & { horizon?: number; rows?: number };

function experimentOf(task: Task, options: Sized): Experiment {
  const defaults = DEFAULT_EXPERIMENT;
  return {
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
}

function finish<Value>(run: AsyncGenerator<RunEvent, Value>, { onProgress, signal }: RunOptions): Promise<Value> {
  return resultOf(
    mapEvents(run, async (event) => {
      if (event.type === "progress") onProgress?.({ phase: event.phase, done: event.done });
      // An abort can only arrive between tasks.
      if (signal) await nextTask();
      signal?.throwIfAborted();
    }),
  );
}

async function fill(task: Task, input: Input, options: Options & Sized): Promise<Result> {
  const source = await openInput(input, options.read);
  const name = "The saved model";
  const saved = options.load && fitFor(source.data, loadDocument({ name, bytes: options.load }), name);
  const experiment = experimentOf(task, options);
  const run = runExperiment(prepareTrial(source.data, experiment).trial, experiment, { backend: "wasm" }, saved);
  const outcome = await finish(run, options);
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

/** Scores models on values kept from them, beside a baseline. */
export async function audit(input: Input, options: AuditOptions = {}): Promise<AuditResult> {
  const source = await openInput(input, options.read);
  const base = experimentOf(auditedTask(options) ?? "impute", options);
  const mask = options.mask ? parseMask(options.mask) : defaultMask(source.data);
  const entrants = entrantsOf(
    options.models ?? [base.model],
    base.settings,
    options.ablation ?? false,
    (model, settings) => ({ ...base, model, settings }),
  );
  const record = await finish(auditRuns(source, { mask, strokes: [] }, entrants, { backend: "wasm" }), options);
  return { ...summaryOf(record), html: () => reportHtml(record) };
}
