/** What weighted imputation shows of itself, as `Trace.probe`. It describes the table that was fitted. */
import type { ShiftReport } from "./types.ts";

export interface WeightedProbe {
  reports: ShiftReport[];
}
