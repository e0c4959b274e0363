export type GaussianSettings = { window: number; lambda: number; rounds: number; sampler: string; sampleSteps: number };

export interface GaussianState {
  window: number;
  lambda: number;
  blocks: Block[];
}

export interface Moments {
  means: number[];
  /** Of a window of the block's columns, flattened row by row. */
  covariance: Float64Array;
}

export interface Block extends Moments {
  features: number[];
  /** Other fits that the data could have given, among which the draws of gaps are shared. */
  refits?: Moments[];
}
