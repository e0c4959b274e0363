export interface RetrievedCase {
  /** Its column, and the row and time at which its future begins. */
  column: number;
  row: number;
  stamp: number | null;
  similarity: number;
  /** Both in the scale of its own history. */
  history: Float32Array;
  future: Float32Array;
}

/** `Trace.probe`. Series are [columns, time], in the window's own scale. */
export interface MiddirProbe {
  names: string[];
  window: number;
  horizon: number;
  history: Float32Array;
  /** The last encoder block's, [columns, columns]; null where columns do not mix. */
  attention: Float32Array | null;
  /** For each column: its best matches, and the mean future of all its matches. */
  cases: RetrievedCase[][];
  references: (Float32Array | null)[];
  /** The model's own guidance, and draws of [columns, draws, horizon] at that and others, from the same noise. */
  guidance: number;
  replays: { guidance: number; drawn: Float32Array }[];
}
