import type { Evidence } from "./flags.ts";
import type { SampledGap } from "./layout.ts";

/** The fit's "round" probe, sent after each relabelling. */
export interface RoundProbe {
  thresholds: (number | null)[];
  /** Per column: an even sample of its gaps, and the share of all its gaps that were flagged. */
  gaps: Evidence[][];
  flaggedShares: number[];
}

export interface DiffJointProbe {
  columns: { name: string; candidate: boolean; categories: string[] | null }[];
  /** The gaps of the first rows traced. Samples of numbers are z-scores. */
  gaps: (SampledGap & { flagged: boolean })[];
  rows: number;
}
