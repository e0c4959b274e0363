/** The training rows that a fitted model keeps, to look up what followed similar pasts. */
import { thin } from "../../../numeric/thin.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { ForecastExamples } from "../common/examples.ts";
import type { Memory } from "./types.ts";

/** Training windows alone, so that nothing held out can be retrieved. */
export function memoryOf(data: Dataset, { training, shape }: ForecastExamples, cases: number): Memory {
  const kept = thin(training, Math.ceil(cases / shape.features));
  const rows = kept[kept.length - 1].start + shape.window + shape.horizon;
  return {
    values: Float32Array.from(data.values.subarray(0, rows * shape.features)),
    starts: Int32Array.from(kept, ({ start }) => start),
    stamps: data.time?.stamps.slice(0, rows) ?? null,
  };
}
