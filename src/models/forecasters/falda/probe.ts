import type { Turns } from "./phases.ts";
import type { Cuts } from "./types.ts";

/** `Trace.probe`. Series are [columns, time], in the window's own scale. */
export interface FaldaProbe extends Record<"history" | "nonStationary" | "stationary", Float32Array> {
  names: string[];
  window: number;
  horizon: number;
  cuts: Cuts;
  /** Null for the backbone alone. */
  turns: Turns | null;
  /** The residuals and their clean estimates on reaching each step, as [columns, draws, horizon]. */
  steps: { step: number; state: Float32Array; clean: Float32Array }[];
}
