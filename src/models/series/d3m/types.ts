import type { TrunkSettings, WindowSettings, WindowState } from "../../common/conditional/settings.ts";

export type D3mSettings = WindowSettings &
  TrunkSettings &
  Paths & {
    sampleSteps: number;
    states: number;
    keyWidth: number;
    valueWidth: number;
    chunk: number;
    scaling: "mean" | "change";
  };

export interface D3mState extends WindowState {
  forecasts: boolean;
  /** Each feature's usual change from row to row, where a forecast diffuses changes. */
  changes: number[] | null;
}

export type Paths = { process: "decomposed" | "ddpm"; drain: "constant" | "linear"; injection: "sqrt" | "linear" };
