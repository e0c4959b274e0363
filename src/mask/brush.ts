import { z } from "zod";
import type { Dataset } from "../table/dataset.ts";

export const strokeSchema = z.strictObject({
  /** The first and the last row, both included, in either order. */
  rows: z.tuple([z.int(), z.int()]),
  features: z.array(z.int()),
  erase: z.boolean().optional(),
});

export type Stroke = z.infer<typeof strokeSchema>;

/** A copy of the mask with the strokes painted in order, so undo is dropping the last. A column keeps one value. */
export function applyStrokes(data: Dataset, mask: Uint8Array, strokes: readonly Stroke[]): Uint8Array {
  const width = data.features.length;
  const hidden = mask.slice();
  const observed = (cell: number): boolean => !Number.isNaN(data.values[cell]);
  const painted = new Set<number>();
  for (const { rows, features, erase } of strokes) {
    const [first, last] = [Math.max(0, Math.min(...rows)), Math.min(data.rows - 1, Math.max(...rows))];
    for (const feature of features.filter((index) => index >= 0 && index < width)) {
      painted.add(feature);
      for (let cell = first * width + feature; cell <= last * width + feature; cell += width)
        hidden[cell] = +(!erase && observed(cell));
    }
  }
  for (const feature of painted) {
    let [firstHidden, anyLeft] = [-1, false];
    for (let cell = feature; cell < hidden.length && !anyLeft; cell += width) {
      if (hidden[cell] && firstHidden < 0) firstHidden = cell;
      anyLeft = observed(cell) && !hidden[cell];
    }
    if (!anyLeft && firstHidden >= 0) hidden[firstHidden] = 0;
  }
  return hidden;
}
