/** The first channels of the prior's first layer. Also emitted in training, as "kernels". */
export interface KernelsProbe {
  step: number;
  /** For each channel, its weights from lag 0 on. */
  kernels: Float32Array[];
  /** For each channel, its poles. */
  poles: { real: number[]; imaginary: number[] }[];
}

/** Each [rows, latents]. */
export type LatentLanes = Record<"mean" | "spread" | "priorMean" | "priorSpread" | "divergence", Float32Array>;

export interface Ls4Probe extends KernelsProbe {
  rows: number;
  latents: number;
  /** The encoder's view of the window, with its gaps in the future or throughout taken from the first draw. Null in the ablation. */
  lanes: LatentLanes | null;
  /** Draws in which the prior takes over at `row`: [draws, rows, features], in the scale of the trace's frames. */
  cuts: { row: number; drawn: Float32Array }[];
}
