/** The marks of the Training view. */
import { type Mark, seriesInk } from "../../../chart/spec.ts";
import { mean } from "../../../numeric/summary.ts";
import type { Run } from "../../state/store.ts";

/** A curve of fewer points is a measurement each, not noise. */
const FEWEST_SMOOTHED = 20;

/** A centred mean over a tenth of the curve, which narrows at the start so that the first fall stays in place. */
function smoothed(values: number[]): number[] {
  const reach = Math.ceil(values.length / 20);
  return values.map((_, at) => mean(values.slice(at - Math.min(reach, at), at + Math.min(reach, at) + 1)));
}

export function lossMarks(name: string, index: number, { step: x, value: y }: Run["losses"][string]): Mark[] {
  const ink = seriesInk(index);
  if (y.length < FEWEST_SMOOTHED) return [{ type: "line", x, y, ink, label: name }];
  return [
    { type: "line", x, y, ink, width: 1, opacity: 0.3, label: name },
    { type: "line", x, y: smoothed(y), ink, width: 2.2, label: "smoothed" },
  ];
}
