/** What Diffusion-TS gives its view. Grids are [rows, features], in the scale of the trace's frames. */

/** What the network made of the first draw's state at one level. */
export interface PartsProbe {
  step: number;
  state: Float32Array;
  trend: Float32Array;
  season: Float32Array;
  remainder: Float32Array;
  /** From one cycle a window up: the share of the decoder's channels that kept it. Null without the season layer. */
  picked: Float32Array | null;
}

/** `Trace.probe` */
export interface DiffusionTsProbe {
  /** One for each reverse frame, so that `parts[i]` led to the estimate in `reverse[i]`. */
  parts: PartsProbe[];
  /** The values that guidance pulls towards, with NaN elsewhere. To generate, the start of another draw is pinned. */
  pinned: Float32Array;
  /** Per level, from the same noise: the estimate with known cells only pasted in, and with guidance, and -dJ/dx. */
  comparison: { step: number; replaced: Float32Array; guided: Float32Array; push: Float32Array }[];
}
