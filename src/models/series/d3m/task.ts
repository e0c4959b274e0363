import type { Random } from "../../../numeric/random.ts";
import type { Loss } from "../../../tensor/index.ts";
import type { TrainingBatch } from "../../common/conditional/examples.ts";
import type { TimedWindows } from "../../common/conditional/windows.ts";
import type { Descent } from "./sampler.ts";

/** A cell's z-score is `base` + `scale` times what is diffused. Both are shaped like the draws. */
export interface Units {
  base: Float32Array;
  scale: Float32Array;
}

/** D3M imputes and forecasts with two different networks. This is what fitting, filling and tracing need of either. */
export interface D3mTask {
  loss(batch: TrainingBatch, random: Random): Loss;
  /** Yields the share done, and returns z-scores, [windows, draws, rows, features]. Only the gaps count. */
  draw(windows: TimedWindows, draws: number, descent: Descent): AsyncGenerator<number, Float32Array>;
  /** Of finished draws of one window. */
  units(window: TimedWindows, drawn: Float32Array): Units;
}
