/** `Trace.probe` of `anchored`. Its first reverse frame holds the Gaussian's draws, and its last the corrected ones. */
export interface AnchoredProbe {
  /** By step, from clean (0): the root mean square of the network's output at the gaps. 0 for Gaussian data. */
  corrections: number[];
}
