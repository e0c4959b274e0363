/** Instance normalisation for models that read gaps as they are. */
import type { WindowBatch } from "../../../table/windows.ts";

/** Both [windows, features]: z-score = offset + scale x normalised. */
export interface WindowScale {
  offset: Float32Array;
  scale: Float32Array;
}

export interface ScaleRule {
  /** Added to the variance. */
  floor: number;
  /** Counts each gap as a value of 0. */
  countGaps?: boolean;
}

/** Each column's mean and deviation in each window. With under two values it keeps the data set's scale. */
export function visibleScale(
  { values, observed }: WindowBatch,
  rows: number,
  features: number,
  { floor, countGaps }: ScaleRule,
): WindowScale {
  const offset = new Float32Array(values.length / rows);
  const scale = new Float32Array(offset.length).fill(1);
  for (let series = 0; series < offset.length; series++) {
    const first = Math.floor(series / features) * rows * features + (series % features);
    let [seen, sum, squares] = [0, 0, 0];
    for (let cell = first; cell < first + rows * features; cell += features) {
      if (!observed[cell]) continue;
      seen++;
      sum += values[cell];
      squares += values[cell] * values[cell];
    }
    if (seen < 2) continue;
    const count = countGaps ? rows : seen;
    offset[series] = sum / count;
    scale[series] = Math.sqrt(Math.max(squares / count - (sum / count) ** 2, 0) + floor);
  }
  return { offset, scale };
}
