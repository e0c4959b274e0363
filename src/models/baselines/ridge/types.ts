export type RidgeSettings = { history: number; penalty: number };

export interface RidgeState {
  history: number;
  horizon: number;
  /** [horizon, history] */
  weights: Float64Array;
  /** [paths, horizon, features] */
  errors: Float32Array;
}
