import { applyStrokes, type Stroke } from "../mask/brush.ts";
import { hideCells } from "../mask/hide.ts";
import type { MaskSpec } from "../mask/spec.ts";
import { createRandom } from "../numeric/random.ts";
import type { Dataset } from "../table/dataset.ts";
import type { Experiment } from "./experiment.ts";

/** All that a user chooses once a file is read. */
export interface Setup {
  mask: MaskSpec;
  strokes: Stroke[];
  experiment: Experiment;
}

export function hiddenBy(data: Dataset, { mask, strokes, experiment }: Setup): Uint8Array {
  if (experiment.task !== "impute") return new Uint8Array(data.values.length);
  return applyStrokes(data, hideCells(data, mask, createRandom(experiment.seed).fork("mask")), strokes);
}
