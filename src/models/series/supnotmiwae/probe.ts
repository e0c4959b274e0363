/** One window and its candidate completions, in z-scores. */
export interface SupnotMiwaeProbe {
  names: string[];
  classes: string[];
  /** The model's window, which a short series does not fill. */
  rows: number;
  times: Float32Array;
  /** [candidates, rows, features]: a draw of the decoder, and what the classifier is given in its place. */
  generated: Float32Array;
  filled: Float32Array;
  /** [rows, features]: the chance that a cell is observed, for the first candidate. Null if gaps are not modelled. */
  observedChance: Float32Array | null;
  /** Per candidate. */
  weights: Float64Array;
  /** [candidates, classes] */
  votes: Float32Array;
  /** Per feature, the learned decay. */
  rate: Float32Array;
  offset: Float32Array;
}
