/** What MCFlow shows of itself, as `Trace.probe`. Rows and codes are [rows, columns], in the scale of the frames. */

export interface StageProbe {
  /** The training step at which this pair was saved. */
  step: number;
  /** The codes of the rows that this pair was given, and where the latent network moved them. */
  codes: Float32Array;
  moved: Float32Array;
  /** log p of each row, and of what its moved code decodes to. */
  before: Float32Array;
  after: Float32Array;
  /** Rows drawn from this flow. */
  samples: Float32Array;
  /** With two columns: the density on a square grid over their observed ranges, the second column rising with the row. */
  density: Float32Array | null;
}

export interface McFlowProbe {
  /** Stage k turns frame k of the trace into frame k + 1. */
  stages: StageProbe[];
  bounds: { low: number; high: number }[];
}
