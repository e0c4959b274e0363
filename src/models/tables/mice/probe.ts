/** What the chained-equation models show of themselves, as `Trace.probe`. Values are z-scores or category indices. */

export interface Donor {
  /** A row of the table the model was fitted on. */
  row: number;
  weight: number;
  /** Its value in the gap's column. */
  value: number;
}

export interface GapDonors {
  /** A cell of the traced rows. */
  cell: number;
  /** The first draw's final value, and the row it was copied from, or -1 if it is a mean or a prediction. */
  value: number;
  donor: number;
  /** Heaviest first; the weights sum to 1. Empty for a regression. */
  donors: Donor[];
}

export interface MiceProbe {
  /** The first few hundred gaps. */
  gaps: GapDonors[];
}
