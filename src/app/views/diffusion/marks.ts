/** Marks that many pictures have. */
import { formatPercent } from "../../../chart/format.ts";
import type { Mark, Numbers } from "../../../chart/spec.ts";
import type { Bands } from "../../../engine/lab/bands.ts";
import { acrossGaps } from "./frames.ts";

/** Where the transport stands. */
export function stepRule(x: number): Mark {
  return { type: "rule", x, ink: "observed", opacity: 0.5 };
}

/** The mark, unless all its values are gaps; it would still take a place in the legend. */
export function unlessEmpty(mark: Mark & { y: Numbers }): Mark[] {
  return Array.from(mark.y).every(Number.isNaN) ? [] : [mark];
}

/** Points joined in order. Unlike a line, a path may turn back. */
export function pathThrough(
  x: number[],
  y: number[],
): { type: "segments" } & Record<"x" | "y" | "toX" | "toY", number[]> {
  return { type: "segments", x: x.slice(0, -1), y: y.slice(0, -1), toX: x.slice(1), toY: y.slice(1) };
}

/** For flatness at steps 0 to T: the straight climb that StaTS aims for, and what white noise averages. */
export function flatnessGuides(flatness: number[], white: number): Mark[] {
  const last = flatness.length - 1;
  return [
    {
      type: "line",
      x: [0, last],
      y: [flatness[0], flatness[last]],
      ink: "baseline",
      width: 1.2,
      label: "Even pace",
      silent: true,
    },
    { type: "rule", y: white, ink: "guide", dashed: true, label: "White noise" },
  ];
}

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
      label: bands.share > 0.5 ? `50% and ${formatPercent(bands.share)} bands` : `${formatPercent(bands.share)} band`,
    },
    { type: "band", x, low: tied(bands.innerLow), high: tied(bands.innerHigh), ink: "imputed", opacity: 0.2 },
    median,
  ];
}
