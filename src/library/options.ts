/** The library's options, and their check for callers that have no types. */
import { z } from "zod";
import { DEFAULT_EXPERIMENT } from "../engine/defaults.ts";
import { type Experiment, experimentSchema } from "../engine/experiment.ts";
import { LacunaError } from "../errors.ts";
import type { Task } from "../models/contract.ts";
import { suggestion } from "../suggest.ts";
import type { ReadOptions } from "../table/options.ts";

/** A file's contents: its text, or its bytes in any format that Lacuna reads. */
export type Input = string | Uint8Array;

export interface RunOptions {
  /** An id from `lacuna models`; by default "auto". */
  model?: string;
  preset?: "quick" | "paper";
  /** Changes to the preset; `lacuna models ID` lists them. */
  settings?: Record<string, number | boolean | string>;
  seed?: number;
  draws?: number;
  /** Adjusts the spread on held-out cells; by default only "auto" does. */
  calibrate?: boolean;
  /** By column name. */
  bounds?: Record<string, { min?: number; max?: number }>;
  /** Overrides for the reader's guesses. */
  read?: ReadOptions;
  /** A table of each sensor's name, latitude and longitude, for a spatial model. */
  places?: Input;
  signal?: AbortSignal;
  /** `done` runs from 0 to 1 once in each phase. */
  onProgress?(progress: { phase: string; done: number }): void;
}

interface FitOptions extends RunOptions {
  /** A saved model to use, without training. */
  load?: Uint8Array;
}

export interface ImputeOptions extends FitOptions {
  /** Adds a column that marks each filled cell. */
  flags?: boolean;
  /** Adds columns for the central band that holds this share, such as 0.9. */
  interval?: number;
}

export interface ForecastOptions extends ImputeOptions {
  /** How many rows to forecast. */
  horizon: number;
  /** Writes the table's own rows first. */
  withHistory?: boolean;
}

export interface GenerateOptions extends FitOptions {
  rows: number;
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

type Checks<Options> = Record<keyof Options, z.ZodType>;

const bytes = z.instanceof(Uint8Array, { error: "expected a file's bytes" });
const run: Checks<RunOptions> = {
  ...experimentSchema.pick({ model: true, preset: true, settings: true }).shape,
  seed: z.int().min(0),
  draws: z.number(),
  calibrate: z.boolean(),
  bounds: z.record(z.string(), z.strictObject({ min: z.number(), max: z.number() }).partial()),
  read: z.looseObject({}),
  places: z.union([z.string(), bytes]),
  signal: z.instanceof(AbortSignal),
  onProgress: z.function(),
};
const impute: Checks<ImputeOptions> = { ...run, load: bytes, flags: z.boolean(), interval: z.number().gt(0).lt(1) };
const forecast: Checks<ForecastOptions> = { ...impute, horizon: z.number(), withHistory: z.boolean() };
const generate: Checks<GenerateOptions> = { ...run, load: bytes, rows: z.number() };
const audit: Checks<AuditOptions> = {
  ...run,
  mask: z.string(),
  horizon: z.number().min(1),
  rows: z.number().min(1),
  models: z.array(z.string()),
  ablation: z.boolean(),
};
const CHECKS: Record<Task | "audit", Record<string, z.ZodType>> = { impute, forecast, generate, audit };

/** A mistyped option would otherwise be passed over in silence. */
export function checkOptions(call: Task | "audit", options: object): void {
  const checks = CHECKS[call];
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, key)) {
      throw new LacunaError(`${call} has no option "${key}"; ${suggestion(key, Object.keys(checks))}`);
    }
    const issue = checks[key].optional().safeParse(value).error?.issues[0];
    if (issue) throw new LacunaError(`The option ${[key, ...issue.path].join(".")} is not valid: ${issue.message}.`);
  }
}

export function experimentOf(task: Task, options: RunOptions & { horizon?: number; rows?: number }): Experiment {
  const defaults = DEFAULT_EXPERIMENT;
  if (task === "forecast" && options.horizon === undefined) {
    throw new LacunaError("Say how many rows to forecast, as in { horizon: 24 }.");
  }
  if (task === "generate" && options.rows === undefined) {
    throw new LacunaError("Say how many rows to generate, as in { rows: 500 }.");
  }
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
