/** Series are in the scale of the trace's frames. */
export interface StarProbe {
  horizon: number;
  /** Tokens in the history's block, then in each scale's. */
  blocks: number[];
  /** The points that each scale's coarse target keeps. */
  points: number[];
  /** [scales, features, horizon]: the forecast after each scale. */
  ladder: Float32Array;
  /** [features, tokens, tokens]: the refiner's last layer, averaged over heads. */
  attention: Float32Array;
  /** [scales, horizon + 1, horizon]: takes a future followed by a 1 to its decoded scales. Null for a long horizon. */
  autoencoder: Float32Array | null;
}
