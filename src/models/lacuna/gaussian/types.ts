export type GaussianSettings = { window: number; lambda: number; rounds: number; sampler: string; sampleSteps: number };

export interface GaussianState {
  window: number;
  lambda: number;
  blocks: Block[];
}

export interface Block {
  features: number[];
  means: number[];
  /** Of a window of these columns, flattened row by row. */
  covariance: Float64Array;
}
