/** A history, and what was drawn from it as [draws, columns, lead + horizon]. */
export interface Redrawn {
  history: Float32Array;
  drawn: Float32Array;
}

/** `Trace.probe`. Series are [columns, time], in the window's own scale. */
export interface SfdiffProbe {
  names: string[];
  window: number;
  horizon: number;
  /** The rows of history that are drawn too: all, or none in the ablation. */
  lead: number;
  guidance: number;
  plain: Redrawn;
  /** With spikes put into some rows of the history, and the noise of the first draws. */
  spiked: Redrawn;
  /** The first draw's clean estimates on leaving a step, with the history and without. */
  branches: ({ step: number } & Record<"conditional" | "unconditional", Float32Array>)[];
}
