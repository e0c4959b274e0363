/** What CTD-MTSI gives its view. All of it is of the first draw. */
import type { DenoiserProbe } from "../../common/conditional/probe.ts";

export interface CtdBlockProbe {
  /** [channels, features (query), features (key)] */
  attention: Float32Array;
  /** [channels, features, rows]; the second stage has half the rows. */
  query: Float32Array;
  key: Float32Array;
  /** The keys' filters, [taps, channels]. */
  long: Float32Array;
  short: Float32Array;
}

/** Root mean squares over the channels, [rows, features]: FiLM's two terms, and the noisy stream before and after. */
export type FilmProbe = Record<"scale" | "shift" | "noisy" | "steered", Float32Array>;

/** `Trace.probe` */
export interface CtdProbe extends Omit<DenoiserProbe, "inside"> {
  channels: number;
  /** At a few levels, from noisy to clean. CSDI's backbone has neither part, and there are no blocks without attention. */
  levels: { step: number; film: FilmProbe | null; blocks: CtdBlockProbe[] }[];
}
