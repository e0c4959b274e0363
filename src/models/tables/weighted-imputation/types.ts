import type { MiceState } from "../mice/types.ts";

export type WeightedSettings = {
  weighting: boolean;
  regressor: "linear" | "forest";
  sweeps: number;
  tune: boolean;
  gamma: number;
  trees: number;
  tolerance: number;
  tuningRows: number;
};

export interface Weighting {
  /** Clipped and tempered, for each observed row in order. */
  weights: Float64Array;
  report: ShiftReport;
}

export interface WeightedState extends MiceState {
  /** Where each column's gaps start: its mean, or its commonest category. */
  centres: number[];
  /** Null for a column that had no gaps. */
  weightings: (Weighting | null)[];
}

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
