/** What follows from the settings, for both the descriptor and the implementation. */

import { batchSize } from "../../common/settings/training.ts";
import type { McFlowSettings } from "./types.ts";

/** The rows in a batch, and the steps in an epoch. */
export function epochOf(settings: McFlowSettings, rows: number, columns: number): { size: number; steps: number } {
  const size = batchSize({ ...settings, trainSteps: 1 }, columns);
  return { size, steps: settings.epochSteps || Math.ceil(rows / size) };
}
