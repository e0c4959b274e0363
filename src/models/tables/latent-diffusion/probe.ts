/** One move of the sampler, for the first draw. Points and arrows are [rows, 2], on the codes' principal plane. */
export interface LatentMove {
  position: Float32Array;
  score: Float32Array;
  guidance: Float32Array;
  /** Between score and guidance, averaged over the rows. */
  cosine: number;
}

export interface LatentProbe {
  /** The rows' own codes on that plane. */
  codes: Float32Array;
  /** One for each reverse frame: the move that starts there, or for the last frame the one that led to it. */
  moves: LatentMove[];
  /** [rows, features]: the autoencoder's own answer. Null in data space. */
  reconstruction: Float32Array | null;
  /** For each reverse frame, [rows, features]: the data-space rival's estimate, if one was trained. */
  rival: Float32Array[] | null;
}
