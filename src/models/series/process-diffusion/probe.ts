import type { Kernel } from "./types.ts";

/** Finished draws on a grid with `density` points to each noised row. */
export interface GridProbe {
  density: number;
  /** Each point's place among the window's rows. */
  places: number[];
  /** [draws, points, features], in the scale of the trace's frames. */
  values: Float32Array;
}

/** `Trace.probe`. Sigma and L follow from the times and the kernel; see `covariance.ts`. */
export interface ProcessProbe {
  kernel: Kernel;
  /** Of the noised rows, with a window as the unit. */
  times: number[];
  /** [noised rows, features]: the w behind the forward frames. */
  white: Float32Array;
  /** The length that a neural process learned for its kernel on the known points. */
  reach: number | null;
  grids: GridProbe[];
}
