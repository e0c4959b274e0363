/** One row's candidate fillings. A candidate's log weight is `evidence` plus `gaps`. */
export interface Candidates {
  /** [candidates, coordinates], in the scale of the frames. Known cells are drawn too. */
  drawn: Float32Array;
  /** How well each explains the row's known values, with its code's prior over its proposal. */
  evidence: Float32Array;
  /** How well each explains which cells are empty. */
  gaps: Float32Array;
}

export interface ImIwaeProbe {
  /** Some rows of the picture, with a gap in every column that has one. */
  examples: (Candidates & { row: number })[];
  /** [rows, coordinates], from the prior. */
  generated: Float32Array;
  /** Null when gaps are not modelled. */
  effects: {
    columns: string[];
    /** What the gaps may read: each coordinate, then the gaps' own latent if there is one. */
    causes: string[];
    /** [causes, columns]: the rise in the log odds of a gap as a cause goes from 0 to 1. NaN where it is barred. */
    values: number[];
  } | null;
}
