/** What CSDI and its relatives give their views. With a learned schedule, fitting also emits each `ScheduleUpdate` as "schedule". */
import type { MaskStrategy } from "../windows/training-masks.ts";

/** Emitted as "masks" during fitting: one training window under each strategy. Grids are [rows, features]. */
export interface MasksProbe {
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
export interface StepProbe {
  /** The level left, from T down to 1. */
  step: number;
  /** The predicted noise, [rows, features]. */
  noise: Float32Array;
}

/** What a network showed of itself for the first draw, by the names it gave. */
export interface InsideProbe {
  step: number;
  parts: Partial<Record<string, Float32Array>>;
}

export interface WindowProbe {
  names: string[];
  rows: number;
  /** [rows, features]: 1 where the network saw the value. */
  visible: Float32Array;
}

export interface DenoiserProbe extends WindowProbe {
  steps: StepProbe[];
  /** At a few levels, from noisy to clean. */
  inside: InsideProbe[];
}
