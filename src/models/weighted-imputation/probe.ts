/** What weighted imputation shows of itself, as `Trace.probe`. It describes the table that was fitted. */

export interface ShiftReport {
  /** The column with gaps. */
  name: string;
  gamma: number;
  observedRows: number;
  effectiveRows: number;
  /** The most shifted predictors, with their standardised mean differences: plain, fully weighted, and as tempered. */
  balance: { name: string; before: number; full: number; after: number }[];
  /** The first search for the exponent. Empty when it is fixed. */
  search: { gammas: number[]; errors: number[] };
  /** Each side's shares along the most shifted number, in z-scores. Null if no predictor is a number. */
  shift: { name: string; at: number[]; observed: number[]; weighted: number[]; missing: number[] } | null;
}

export interface WeightedProbe {
  reports: ShiftReport[];
}
