import type { Coupling } from "./coupling.ts";

/** Series are [features, horizon], in the scale of the trace's frames. */
export interface D3vaeProbe extends Coupling {
  window: number;
  horizon: number;
  /** The first draw's mean before and after the jump. */
  raw: Float32Array;
  corrected: Float32Array;
  factors: number;
  /** How far a factor is moved, in deviations of its means over the latent map. */
  shifts: number[];
  /** For each factor of group 1, then of group 2: [shifts, features, horizon]. */
  traversals: Float32Array[];
  /** For each of those factors: the deviation of its means, and the mean of its own deviations. */
  signal: number[];
  blur: number[];
}
