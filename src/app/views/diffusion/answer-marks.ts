import type { Mark, Numbers } from "../../../chart/spec.ts";
import type { Bands } from "../../../engine/lab/bands.ts";
import { acrossGaps } from "./frames.ts";

/** A column's median and bands in its gaps. */
export function answerMarks(x: Numbers, known: Float64Array, bands: Bands): Mark[] {
  const tied = (values: Float64Array): Float64Array => acrossGaps(known, values);
  const median: Mark = { type: "line", x, y: tied(bands.median), ink: "imputed", width: 2, label: "Median" };
  if (bands.low.every(Number.isNaN)) return [{ ...median, label: "Filled" }];
  return [
    {
      type: "band",
      x,
      low: tied(bands.low),
      high: tied(bands.high),
      ink: "imputed",
      opacity: 0.16,
      label: "50% and 90% bands",
    },
    { type: "band", x, low: tied(bands.innerLow), high: tied(bands.innerHigh), ink: "imputed", opacity: 0.2 },
    median,
  ];
}
