/** What the tasks give back. Public types stay out of the tasks' files, whose own would bring in TensorFlow's. */

import type { ClassAudit } from "../audit/classes.ts";
import type { Findings } from "../prepare/findings.ts";
import type { AuditSummary } from "../report/record.ts";
import type { SweepResult } from "../report/sweep.ts";
import type { TableSummary } from "../table/describe.ts";

export type Inspection = TableSummary & Findings;

export interface TableResult {
  /** The table as a file. A filled one has the input's own encoding, separator and number style. */
  bytes: Uint8Array;
  /** Of `bytes`. "csv" stands for text with any separator. */
  format: "csv" | "parquet";
  /** How the file was read, and what the model wants you to know. */
  notes: string[];
  /** The table as text, even where `bytes` are Parquet. */
  text(): string;
}

interface FittedResult extends TableResult {
  /** The fitted model as a `.lacuna` file. */
  save(): Uint8Array;
}

export interface InterpolateResult extends FittedResult {
  drawCount: number;
  /** Every draw as CSV, in the long layout of R's mice. */
  draws(): string;
  /** The same in pieces, for a file too large to hold. */
  drawChunks(): Iterable<string>;
}

export interface Result extends InterpolateResult {
  /** Whether the draws are imputations that carry the doubt of the fit, as Rubin's rules need. */
  properDraws: boolean;
  /** The table, the choices and the fitted model as a `.lacuna` file, which the app opens. */
  saveProject(): Uint8Array;
}

export interface ClassifyResult extends FittedResult {
  /** On the labels kept from the model, beside logistic regression; null where too few were. */
  scores: ClassAudit | null;
}

export interface AuditResult extends AuditSummary {
  /** The report, as one self-contained page. */
  html(): string;
}

export interface SweepOutcome extends SweepResult {
  notes: string[];
  /** A row for each value. */
  csv(): string;
}

export function csvTable(text: string, notes: string[]): TableResult {
  return { bytes: new TextEncoder().encode(text), format: "csv", notes, text: () => text };
}
