/** Every task's options, and their check for callers that have no types. A flag of the same name sets each. */

import { z } from "zod";
import { experimentSchema } from "../engine/experiment.ts";
import { LacunaError } from "../errors.ts";
import { type Choices, NO_CHOICES, POINTS, type PointChoice } from "../prepare/choices.ts";
import { suggestion } from "../suggest.ts";
import type { ReadOptions } from "../table/options.ts";

/** A file's contents: its text, or its bytes in any format that Lacuna reads. */
export type Input = string | Uint8Array;

/** A name shows in messages, and is kept in a saved project. */
export interface NamedInput {
  name: string;
  bytes: Uint8Array;
}

export type InputFile = Input | NamedInput;

export interface InspectOptions {
  /** Overrides for the reader's guesses. */
  read?: ReadOptions;
  /** Rules of your own, such as "low <= close". */
  rules?: string[];
  /** Findings not to apply: ids from `inspect`, whole kinds such as "order", or "all". */
  skipRules?: string[];
}

export interface ConvertOptions extends Pick<InspectOptions, "read"> {
  /** By default "csv". */
  format?: "csv" | "parquet";
}

export interface RunOptions extends InspectOptions {
  /** An id from `lacuna models`; by default "auto". */
  model?: string;
  preset?: "quick" | "paper";
  /** Changes to the preset; `lacuna models ID` lists them. */
  settings?: Record<string, number | boolean | string>;
  seed?: number;
  draws?: number;
  /** Adjusts the spread on held-out cells; by default only "auto" does, and a paper's quick forecasts. */
  calibrate?: boolean;
  /** By column name. */
  bounds?: Record<string, { min?: number; max?: number }>;
  /** A table of each sensor's name, latitude and longitude, for a spatial model. */
  places?: InputFile;
  /** A saved model to use, without training. */
  load?: Uint8Array | NamedInput;
  /** Threads that share the drawing; by default only the calling one. */
  workers?: number;
  signal?: AbortSignal;
  /** `done` runs from 0 to 1 once in each phase. */
  onProgress?(progress: { phase: string; done: number }): void;
}

interface TableOptions extends RunOptions {
  /** By default Parquet comes back as Parquet, and all else as text in its own layout, which "csv" asks for. */
  format?: "csv" | "parquet";
  /** Trains the model in `load`, or a project's, for this many more steps on the table. */
  trainLonger?: number;
}

interface MarkOptions extends TableOptions {
  /** Begins the draws with the incomplete table as `.imp` 0, which mice's `as.mids` needs. */
  withOriginal?: boolean;
  /** Adds a column that marks each filled cell. */
  flags?: boolean;
  /** Adds columns for the central band that holds this share, such as 0.9. */
  interval?: number;
  /** What stands for a cell's draws: their median (the default), their mean, which adds up, or one draw. */
  point?: PointChoice;
}

export interface ImputeOptions extends MarkOptions {
  /** Gaps to leave empty, whatever the model says, each as "COLUMN" or "COLUMN:ROW". `read.fill` is its opposite. */
  keepEmpty?: string[];
  /** In a series, leaves every gap of more than so many rows empty. */
  maxGap?: number;
}

export interface ForecastOptions extends MarkOptions {
  /** How many rows to forecast. */
  horizon: number;
  /** Columns whose values ahead are given, in last rows whose other cells are empty. Those rows are forecast. */
  known?: string[];
  /** Writes the table's own rows first. */
  withHistory?: boolean;
}

/** The rows ahead tell the horizon. */
export type KnownOptions = Partial<ForecastOptions> & { known: string[] };

export interface GenerateOptions extends TableOptions {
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
  /** Analyses to pool over the draws of the file's own gaps: "mass", "mass by species" or "mass ~ flipper + sex". */
  pool?: string[];
  /** Repeats them with one column's imputed values moved, as in "mass=-200". */
  shift?: string;
  /** Judges the table as `impute` writes it with this option. */
  maxGap?: number;
}

/** It scores fills, unless `horizon` asks for a backtest. */
export interface SweepOptions extends RunOptions, Pick<AuditOptions, "mask" | "horizon"> {
  /** The key of one of the model's settings. One of sampling is swept on a single fit for each seed. */
  setting: string;
  values: (number | boolean | string)[];
  /** How many seeds each value is run with; by default 3. */
  seeds?: number;
}

/** The labels are in the column that `read.labelColumn` names. */
export interface ClassifyOptions extends Omit<RunOptions, "places"> {
  /** The share of labels kept from the model, to score it; by default 0.2. */
  holdout?: number;
}

export interface InterpolateOptions extends RunOptions {
  /** The place, in degrees. */
  at: { latitude: number; longitude: number };
  /** The share that the band holds; by default 0.9. */
  interval?: number;
}

type Checks<Options> = Record<keyof Options, z.ZodType>;

const bytes = z.instanceof(Uint8Array);
const file = z.union([bytes, z.object({ name: z.string(), bytes })], { error: "expected a file's bytes" });
const share = z.number().gt(0).lt(1);
const maxGap = z.int().min(0);
const inspect: Checks<InspectOptions> = {
  read: z.looseObject({}),
  rules: z.array(z.string()),
  skipRules: z.array(z.string()),
};
const run: Checks<RunOptions> = {
  ...inspect,
  ...experimentSchema.pick({ model: true, preset: true, settings: true }).shape,
  seed: z.int().min(0),
  draws: z.number(),
  calibrate: z.boolean(),
  bounds: z.record(z.string(), z.strictObject({ min: z.number(), max: z.number() }).partial()),
  places: z.union([z.string(), file]),
  load: file,
  workers: z.int().min(1).max(256),
  signal: z.instanceof(AbortSignal),
  onProgress: z.function(),
};
const format = z.enum(["csv", "parquet"]);
const trainLonger = z.int().min(1);
const convert: Checks<ConvertOptions> = { read: inspect.read, format };
const marks: Checks<MarkOptions> = {
  ...run,
  format,
  trainLonger,
  withOriginal: z.boolean(),
  flags: z.boolean(),
  interval: share,
  point: z.enum(POINTS),
};
const impute: Checks<ImputeOptions> = { ...marks, keepEmpty: z.array(z.string()), maxGap };
const forecast: Checks<ForecastOptions> = {
  ...marks,
  horizon: z.number(),
  known: z.array(z.string()),
  withHistory: z.boolean(),
};
const generate: Checks<GenerateOptions> = { ...run, format, trainLonger, rows: z.number() };
const { places: _, ...unplaced } = run;
const classify: Checks<ClassifyOptions> = { ...unplaced, holdout: z.number().min(0).max(0.5) };
const interpolate: Checks<InterpolateOptions> = {
  ...run,
  at: z.strictObject({ latitude: z.number().min(-90).max(90), longitude: z.number().min(-360).max(360) }),
  interval: share,
};
const audit: Checks<AuditOptions> = {
  ...run,
  mask: z.string(),
  horizon: z.number().min(1),
  rows: z.number().min(1),
  models: z.array(z.string()),
  ablation: z.boolean(),
  pool: z.array(z.string()),
  shift: z.string(),
  maxGap,
};
const sweep: Checks<SweepOptions> = {
  ...run,
  mask: audit.mask,
  horizon: audit.horizon,
  setting: z.string(),
  values: z.array(z.union([z.number(), z.boolean(), z.string()])),
  seeds: z.int().min(1),
};
const CHECKS = { inspect, convert, impute, forecast, generate, classify, interpolate, audit, sweep };

export type Call = keyof typeof CHECKS;

export function optionNames(call: Call): string[] {
  return Object.keys(CHECKS[call]);
}

/** A mistyped option would otherwise be passed over in silence. */
export function checkOptions(call: Call, options: object): void {
  const checks: Record<string, z.ZodType> = CHECKS[call];
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, key)) {
      throw new LacunaError(`${call} has no option "${key}"; ${suggestion(key, Object.keys(checks))}`);
    }
    const issue = checks[key].optional().safeParse(value).error?.issues[0];
    if (issue) throw new LacunaError(`The option ${[key, ...issue.path].join(".")} is not valid: ${issue.message}.`);
  }
}

/** Rules that are given or skipped add to a project's own. */
export function choicesOf(base: Choices = NO_CHOICES, { rules = [], skipRules = [] }: InspectOptions): Choices {
  return { off: [...new Set([...base.off, ...skipRules])], own: [...new Set([...base.own, ...rules])] };
}
