/** What follows from the settings, for both the descriptor and the implementation. */

import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";

export function completeRows({ rows, features: { length }, values }: Dataset): number[] {
  return range(rows).filter((row) => !values.subarray(row * length, (row + 1) * length).some(Number.isNaN));
}
