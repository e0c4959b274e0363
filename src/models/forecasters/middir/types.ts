import type { SamplerSettings } from "../../common/settings/sampler.ts";
import type { ForecastSettings } from "../common/settings.ts";
import type { ForecasterState } from "../common/training.ts";

export type MiddirSettings = ForecastSettings &
  SamplerSettings & {
    guidance: number;
    neighbours: number;
    acrossColumns: boolean;
    steps: number;
    output: "noise" | "velocity";
    patch: number;
    blocks: number;
    width: number;
    heads: number;
    encoderBlocks: number;
    encoderWidth: number;
    keyWidth: number;
    conditionDropout: number;
    cases: number;
  };

export interface MiddirState extends ForecasterState {
  memory: Memory;
}

export interface Memory {
  /** [rows, features] in z-scores, with NaN in the gaps. */
  values: Float32Array;
  /** The first row of each stored window. */
  starts: Int32Array;
  /** The time of each row, where the file has one. */
  stamps: Float64Array | null;
}
