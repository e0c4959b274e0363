/** What a fill starts from: the last value that the classifier may see. Plain numbers, which the view uses too. */
import type { Random } from "../../../numeric/random.ts";

export interface Series {
  shape: [windows: number, rows: number, features: number];
  values: Float32Array;
  observed: Float32Array;
  /** [windows, rows] */
  times: Float32Array;
}

/** All [particles, windows, rows, features]. */
export interface Memory {
  keep: Float32Array;
  /** The latest kept value up to this row, or 0, and the time since it, or since the window began. */
  last: Float32Array;
  elapsed: Float32Array;
}

/** ObsDropout: each particle loses each known value with probability `rate`. */
export function remember(series: Series, particles: number, rate: number, random: Random): Memory {
  const { shape, values, observed, times } = series;
  const [, rows, features] = shape;
  const [keep, last, elapsed] = [0, 1, 2].map(() => new Float32Array(particles * values.length));
  for (let at = 0; at < keep.length; at++) {
    const cell = at % values.length;
    const row = Math.floor(cell / features);
    if (observed[cell] && random.uniform() >= rate) {
      keep[at] = 1;
      last[at] = values[cell];
    } else if (row % rows > 0) {
      last[at] = last[at - features];
      elapsed[at] = elapsed[at - features] + times[row] - times[row - 1];
    }
  }
  return { keep, last, elapsed };
}

/** The weight of the last value in a fill. */
export function decayOf(rate: number, offset: number, elapsed: number): number {
  return Math.exp(-Math.max(0, rate * elapsed + offset));
}
