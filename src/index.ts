/** The library. Everything exported here is a promise to its users, so it is kept small. */
export { LacunaError } from "./errors.ts";
export { audit, classify, convert, forecast, generate, impute, inspect, interpolate, sweep } from "./library/calls.ts";
export { describeModel, listModels } from "./library/models.ts";
export type {
  AuditOptions,
  ClassifyOptions,
  ConvertOptions,
  ForecastOptions,
  GenerateOptions,
  ImputeOptions,
  Input,
  InspectOptions,
  InterpolateOptions,
  KnownOptions,
  NamedInput,
  SweepOptions,
} from "./library/options.ts";
export type {
  AuditResult,
  ClassifyResult,
  Inspection,
  InterpolateResult,
  Result,
  SweepOutcome,
  TableResult,
} from "./library/results.ts";
export type { AuditSummary } from "./report/record.ts";
export type { TableSummary } from "./table/describe.ts";
export type { ReadOptions } from "./table/options.ts";
