import type { Dataset } from "./dataset.ts";
import { formatStamp } from "./time/format.ts";
import { groupAt } from "./windows.ts";

/** A row by its series and its time, or else by its number. */
export function rowLabel(data: Dataset, row: number): string {
  const place = data.time ? formatStamp(data.time.stamps[row], data.time.step) : `Row ${row + 1}`;
  return [groupAt(data, row).name, place].filter(Boolean).join(", ");
}
