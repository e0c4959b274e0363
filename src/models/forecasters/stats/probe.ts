/** What StaTS gives its views. Fitting emits each `ScheduleUpdate` as the probe "schedule". */

/** Inside the denoiser as the first draw leaves one level. Values are in the window's own normalised scale. */
export interface StatsStepProbe {
  /** The level left, from T down to 1. */
  step: number;
  /** r, [bins, features]: how far noise moved the history's magnitudes. */
  distortion: Float32Array;
  /** g, [features] */
  gate: Float32Array;
  /** x_diff, [horizon, features] */
  denoised: Float32Array;
}

/** `Trace.probe`. Its `bins` are the history's: floor(window / 2) + 1. */
export interface StatsProbe {
  names: string[];
  window: number;
  horizon: number;
  /** omega: the anchor's share of the estimate. */
  blend: number;
  /** x_freq, [horizon, features] */
  anchor: Float32Array;
  /** gf, |h| and the phase of h, each [bins]. */
  frequencyGate: Float32Array;
  filterGain: Float32Array;
  filterPhase: Float32Array;
  steps: StatsStepProbe[];
  /** p_t(f) of the horizon for t = 0..T, each [floor(horizon / 2) + 1]; in reverse, of the first draw. */
  forwardShares: Float32Array[];
  reverseShares: Float32Array[];
}
