/** What CSDI gives its view, besides the `MasksProbe` of its fit. */
import type { DenoiserProbe } from "../../common/conditional/probe.ts";

/** The last block's attention for the first draw, averaged over heads. Null on an axis of length 1. */
export interface CsdiAttentionProbe {
  step: number;
  /** [features, rows (query), rows (key)] */
  time: Float32Array | null;
  /** [rows, features (query), features (key)] */
  feature: Float32Array | null;
}

/** `Trace.probe` */
export interface CsdiProbe extends Omit<DenoiserProbe, "inside"> {
  /** At a few levels, from noisy to clean. */
  attention: CsdiAttentionProbe[];
}
