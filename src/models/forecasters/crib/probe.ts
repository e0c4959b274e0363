/** One view of the traced history. Values are z-scores, and tokens run through the columns of each patch in turn. */
export interface CribView {
  /** The share of the observed cells that were dropped. */
  damage: number;
  /** [window, features] */
  observed: Float32Array;
  /** [features, horizon] */
  forecast: Float32Array;
  /** [tokens, width] */
  means: Float32Array;
}

export interface CribProbe {
  names: string[];
  window: number;
  horizon: number;
  patch: number;
  /** The history as it is, then more and more damaged. */
  views: CribView[];
  /** For each view, [features, horizon]: the forecast if its gaps are first bridged by straight lines. */
  afterFilling: Float32Array[];
  /** The last layer, averaged over heads: [tokens, tokens], or [features, patches, patches] if columns are apart. */
  attention: Float32Array;
  acrossColumns: boolean;
}

/** Emitted in training as "drift": how far the second view moves the tokens of a few fixed windows. */
export interface CribDriftProbe {
  step: number;
  drift: number;
}

export function tokenCountOf({ names, window, patch }: CribProbe): number {
  return names.length * Math.ceil(window / patch);
}
