/** The library. Everything exported here is a promise to its users, so it is kept small. */
export { LacunaError } from "./errors.ts";
export { type AuditResult, audit } from "./library/audit.ts";
export { forecast, generate, impute, type Result } from "./library/fill.ts";
export type { AuditOptions, ForecastOptions, GenerateOptions, ImputeOptions, Input } from "./library/options.ts";
export type { AuditSummary } from "./report/record.ts";
export type { ReadOptions } from "./table/options.ts";
