import type { Calibration } from "../../../prepare/calibration.ts";
import type { CopulaProbe } from "../copula/types.ts";
import type { Blend } from "./blend/types.ts";

export type AutoSettings = { effort: number; calibrate: boolean; mixture: boolean };

export type AutoState = BlendedState | MixedState;

/** A fit for filling gaps. */
export interface BlendedState {
  blend: Blend;
  choice: AutoChoice;
}

/** A fit for forecasting or generating, or any fit of Lacuna 0.1. Each draw is one candidate's. */
export interface MixedState extends Decision {
  /** The first one holds the plain Gaussian. */
  members: Member[];
  /** Rows that a forecast reads; 0 for other tasks. */
  history: number;
}

export interface Decision {
  choice: AutoChoice;
  spread: Spread | null;
  tilts?: SeriesTilt[];
  /** How far each candidate's draws are moved from its own median to the mixture's. */
  gathering?: number;
}

/** Per candidate, what its weight is multiplied by in one series. */
export interface SeriesTilt {
  series: string;
  factors: number[];
}

/** A family's id and its state, which is null if no column gave it weight. */
export interface Member {
  family: string;
  state: unknown;
}

export interface Spread {
  calibration: Calibration;
  lattices: Lattice[];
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

/** A whole-number column's values are origin + k * step; a step of 0 marks any other column. */
export interface Lattice {
  origin: number;
  step: number;
}

export interface ColumnChoice {
  name: string;
  /** Held-out cells it was scored on. */
  cells: number;
  /** Per candidate; lower is better, and null is unscored. */
  scores: (number | null)[];
  /** Per candidate, summing to 1. */
  weights: number[];
}

/** The probe of a trace. While fitting, the choice is the probe named "choice". */
export interface AutoProbe extends CopulaProbe {
  choice: AutoChoice;
}
