/** What D3M gives its view. Its two losses are the curves "noise" and "drain". Grids are [rows, features]. */
import type { WindowProbe } from "../../common/conditional/probe.ts";
import type { Paths } from "./types.ts";

/** The first draw on leaving one time, in the units that are diffused. */
export interface D3mStepProbe {
  step: number;
  left: Float32Array;
  /** The two heads. DDPM has no drain. */
  drain: Float32Array | null;
  noise: Float32Array;
  clean: Float32Array;
  /** The next state's posterior mean. */
  mean: Float32Array;
  /** The last block's attention along time, [features, chunks, chunk, chunk]. A forecast has none. */
  time: Float32Array | null;
}

/** The sampler run again in another number of steps: z-scores at the levels 0.05, 0.5 and 0.95, and NaN where not drawn. */
export interface Replay {
  steps: number;
  low: Float32Array;
  median: Float32Array;
  high: Float32Array;
}

/** `Trace.probe` */
export interface D3mProbe extends WindowProbe {
  paths: Paths;
  /** The time of each step, from 0 on. */
  times: number[];
  /** Rows before this one are history. */
  firstRow: number;
  steps: D3mStepProbe[];
  /** The last block's moving average, [lags, channels], with lag 0 last. */
  average: Float32Array;
  channels: number;
  chunk: number;
  replays: Replay[];
}
