import type { Component, ComponentBasis } from "../../../diffusion/components.ts";
import type { StagedLevel } from "../../../diffusion/staged.ts";

/** `Trace.probe`. Values are in the window's own normalised scale. */
export interface DecomposedProbe {
  names: string[];
  basis: ComponentBasis;
  window: number;
  horizon: number;
  /** The level of each step of the trace. */
  levels: StagedLevel[];
  /** For each column: the components of its history and first draw together, and the shares of its history alone. */
  components: Component[][];
  estimatedShares: number[][];
  /** The standard normal noise of the forward frames, [columns][window + horizon]. */
  noise: Float32Array[];
  /** The first draw on reaching each step; all are [columns, horizon]. */
  steps: ({ step: number } & Record<"state" | "rebuilt" | "component", Float32Array>)[];
}
