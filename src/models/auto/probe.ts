/** Why `auto` answers as it does: the probe named "choice" while fitting, and `Trace.probe.choice` afterwards. */
import type { GaussianProbe } from "../gaussian/trace.ts";

export interface ColumnChoice {
  name: string;
  /** Held-out cells it was scored on. */
  cells: number;
  /** Per candidate; lower is better, and null is unscored. */
  scores: (number | null)[];
  /** Per candidate, summing to 1. */
  weights: number[];
}

export interface AutoChoice {
  /**
   * "crps" is in standard deviations (for a category, half the Brier score). "discriminator" is a forest's accuracy
   * at telling generated rows from real ones. "none" means that nothing was held out, and the weights are defaults.
   */
  basis: "crps" | "discriminator" | "none";
  candidates: string[];
  columns: ColumnChoice[];
  /** Per column, what calibration multiplied the spread by; null if it did not run. */
  factors: number[] | null;
}

/** The frames are those of the Gaussian, the one candidate that is a diffusion. */
export interface AutoProbe {
  choice: AutoChoice;
  gaussian: GaussianProbe;
}
