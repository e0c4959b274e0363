/** What TDM shows of itself, as `Trace.probe`. Points are [rows, columns], under the map as it stands. */
export interface TdmProbe {
  /** For each of the trace's frames: the mapped rows, and the pairs that transport makes of two batches of them. */
  frames: { mapped: Float32Array; pairs: [first: number, second: number][] }[];
  /** Before the first block and after each: the completed rows, and Gaussian points that training never met. */
  depths: { rows: Float32Array; cloud: Float32Array }[];
}
