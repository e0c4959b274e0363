/** What DynaSTI's view draws, for the first draw at the place that a trace was focused on. */
export interface DynastiProbe {
  /** The sensors it may ask, as indices into `sensorsOf`. Empty without the spatial encoder. */
  context: number[];
  /** Rows of the window, or FDynaSTI's coefficients. */
  tokens: number;
  /** From noise to clean. */
  steps: {
    step: number;
    /** [blocks, tokens, heads, context]. All 0 at a token where no sensor reads. */
    attention: Float32Array;
    /** FDynaSTI's coefficients in z-scores, [tokens, channels]; else null. */
    code: Float32Array | null;
  }[];
  heads: number;
  /** The rows that the coefficients span. */
  window: number;
}
