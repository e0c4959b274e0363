/** The tasks as a program calls them. */

import { reportHtml } from "../report/html.ts";
import { summaryOf } from "../report/record.ts";
import { auditTask } from "./audit.ts";
import { type Caller, program } from "./caller.ts";
import { classifyTask } from "./classify.ts";
import { fillTask } from "./fill.ts";
import { convertTask, inspectTask } from "./inspect.ts";
import { interpolateTask } from "./interpolate.ts";
import {
  type AuditOptions,
  type Call,
  type ClassifyOptions,
  type ConvertOptions,
  checkOptions,
  type ForecastOptions,
  type GenerateOptions,
  type ImputeOptions,
  type InputFile,
  type InspectOptions,
  type InterpolateOptions,
  type KnownOptions,
  type RunOptions,
  type SweepOptions,
} from "./options.ts";
import type {
  AuditResult,
  ClassifyResult,
  Inspection,
  InterpolateResult,
  Result,
  SweepOutcome,
  TableResult,
} from "./results.ts";
import { sweepTask } from "./sweep.ts";

/** A caller without types may leave out even the options that are required. */
function checked<Options extends RunOptions>(call: Call, options = {} as Options): [Options, Caller] {
  checkOptions(call, options);
  return [options, program(options)];
}

/** How the file is read: its columns, time and series, the reader's notes and questions, its rules and suspects. */
export async function inspect(input: InputFile, options?: InspectOptions): Promise<Inspection> {
  return inspectTask(input, ...checked("inspect", options));
}

/** The table as it was understood: plain numbers, ISO times, empty gaps. */
export async function convert(input: InputFile, options?: ConvertOptions): Promise<TableResult> {
  return convertTask(input, ...checked("convert", options));
}

/** The same table with its gaps filled. */
export async function impute(input: InputFile, options?: ImputeOptions): Promise<Result> {
  return fillTask("impute", input, ...checked("impute", options));
}

/** The next `horizon` rows, their time stamps continued. */
export async function forecast(input: InputFile, options: ForecastOptions | KnownOptions): Promise<Result> {
  return fillTask("forecast", input, ...checked("forecast", options));
}

/** Synthetic rows like the table's own. */
export async function generate(input: InputFile, options: GenerateOptions): Promise<Result> {
  return fillTask("generate", input, ...checked("generate", options));
}

/** Class probabilities for each series. */
export async function classify(input: InputFile, options?: ClassifyOptions): Promise<ClassifyResult> {
  return classifyTask(input, ...checked("classify", options));
}

/** The series at a place that has no sensor. */
export async function interpolate(input: InputFile, options: InterpolateOptions): Promise<InterpolateResult> {
  return interpolateTask(input, ...checked("interpolate", options));
}

/** Scores models on values kept from them, beside a baseline. */
export async function audit(input: InputFile, options?: AuditOptions): Promise<AuditResult> {
  const record = await auditTask(input, ...checked("audit", options));
  return { ...summaryOf(record), html: () => reportHtml(record) };
}

/** Scores one setting of a model at each of some values, on the same cells. */
export async function sweep(input: InputFile, options: SweepOptions): Promise<SweepOutcome> {
  return sweepTask(input, ...checked("sweep", options));
}
