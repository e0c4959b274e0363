/** What CSDI gives its view. With a learned schedule, fitting also emits each `ScheduleUpdate` as "schedule". */
import type { MaskStrategy } from "../training-masks.ts";

/** Emitted as "masks" during fitting: one training window under each strategy. Grids are [rows, features]. */
export interface CsdiMasksProbe {
  rows: number;
  features: number;
  /** 1 where the file has a value. A training target is observed but not visible. */
  observed: Float32Array;
  /** "pattern" hides the last rows, as for a forecast. */
  visible: Record<MaskStrategy | "pattern", Float32Array>;
  /** The one this run trains with. */
  strategy: MaskStrategy | "pattern";
}

/** The first draw on leaving one noise level. The clean estimate is in the frame that this leads to. */
export interface CsdiStepProbe {
  /** The level left, from T down to 1. */
  step: number;
  /** The predicted noise, [rows, features]. */
  noise: Float32Array;
}

/** The last block's attention for the first draw, averaged over heads. Null on an axis of length 1. */
export interface CsdiAttentionProbe {
  step: number;
  /** [features, rows (query), rows (key)] */
  time: Float32Array | null;
  /** [rows, features (query), features (key)] */
  feature: Float32Array | null;
}

/** `Trace.probe` */
export interface CsdiProbe {
  names: string[];
  rows: number;
  /** [rows, features]: 1 where the network saw the value. */
  visible: Float32Array;
  steps: CsdiStepProbe[];
  /** At a few levels, from noisy to clean. */
  attention: CsdiAttentionProbe[];
  /** [19, rows, features]: the final draws' quantiles at 0.05, 0.10, .., 0.95. */
  quantiles: Float32Array;
}
