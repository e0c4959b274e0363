/** What training leaves behind, as plain data. It is part of saved models, and needs no TensorFlow.js. */

export type Weights = Record<string, Float32Array>;

/** Adam's buffers, each holding all weights end to end. */
export interface OptimiserState {
  steps: number;
  weights: Float32Array;
  first: Float32Array;
  second: Float32Array;
  average: Float32Array | null;
}

export interface Checkpoint {
  /** Steps taken. */
  step: number;
  /** The weights to draw with: averaged, if training averages. */
  weights: Weights;
  /** What it takes to go on exactly as if never stopped. Null once training has ended. */
  resume: { optimiser: OptimiserState; firstLoss: number; best: { score: number; weights: Weights } | null } | null;
}
