/** A shifted, signed logarithm for each column, which evens out skew and long tails before a linear model sees it. */

import { clamp, deviation, mean, quantileOfSorted, sorted } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";

/** score = (sign(d) log(1 + |d| / width) - offset) / scale, where d = value - centre. */
export interface Warp {
  centre: number;
  width: number;
  offset: number;
  scale: number;
  /** Values come back within these, since undoing a logarithm can overshoot without bound. */
  low: number;
  high: number;
}

const WIDTHS = [0.03, 0.06, 0.12, 0.25, 0.5, 1, 2, 4, 8, 100];

export function warp(value: number, { centre, width, offset, scale }: Warp): number {
  return (Math.sign(value - centre) * Math.log1p(Math.abs(value - centre) / width) - offset) / scale;
}

export function unwarp(score: number, { centre, width, offset, scale, low, high }: Warp): number {
  const log = offset + scale * score;
  return clamp(centre + Math.sign(log) * width * Math.expm1(Math.abs(log)), low, high);
}

/** The warp under which the column is most likely to be normal. */
function fitWarp(column: Float64Array): Warp {
  const all = sorted(column);
  const values = Float64Array.from(thin(all, 500));
  const [least, most] = all.length > 0 ? [all[0], all[all.length - 1]] : [0, 0];
  const limits = { low: least - 2 * (most - least), high: most + 2 * (most - least) };
  let best = { likelihood: -Infinity, warp: { centre: 0, width: 100, offset: 0, scale: 0.01, ...limits } };
  for (const centre of [least, quantileOfSorted(all, 0.5), most]) {
    // A pile of ties would reward an ever sharper bend at the pile.
    const ties = values.filter((value) => value === centre).length / values.length;
    for (const width of WIDTHS.filter((width) => width >= ties)) {
      const logs = values.map((value) => warp(value, { centre, width, offset: 0, scale: 1, ...limits }));
      const scale = deviation(logs);
      const likelihood = -Math.log(scale) - mean(values.map((value) => Math.log(width + Math.abs(value - centre))));
      if (scale > 0 && likelihood > best.likelihood)
        best = { likelihood, warp: { centre, width, offset: mean(logs), scale, ...limits } };
    }
  }
  return best.warp;
}

/** Null for a category. */
export function fitWarps(data: Dataset): (Warp | null)[] {
  return data.features.map(({ kind }, feature) => (kind === "category" ? null : fitWarp(columnOf(data, feature))));
}

/** Columns without a warp stay as they are. */
export function warped(data: Dataset, warps: (Warp | null)[]): Dataset {
  const values = data.values.map((value, cell) => {
    const own = warps[cell % data.features.length];
    return own ? warp(value, own) : value;
  });
  return { ...data, values };
}

export function unwarpWith(score: number, own: Warp | null | undefined): number {
  return own ? unwarp(score, own) : score;
}
