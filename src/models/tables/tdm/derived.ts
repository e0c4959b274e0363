/** What follows from the settings, for both the descriptor and the implementation. */

import { batchSize } from "../../common/settings/training.ts";
import type { TdmSettings } from "./types.ts";

/** A batch too large for half the table becomes the largest power of two that fits. */
export function rowsInBatch(settings: TdmSettings, rows: number, width: number): number {
  const [wanted, half] = [batchSize(settings, width), Math.max(1, rows >> 1)];
  return wanted > half ? 2 ** Math.floor(Math.log2(half)) : wanted;
}
