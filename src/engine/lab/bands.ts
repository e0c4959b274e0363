import { bandShareOf } from "../../numeric/crps.ts";
import { bandOfSorted } from "../../numeric/summary.ts";
import { ascendingAt, pointAt, positionOf } from "../../table/draws.ts";
import type { Answer } from "../run/draw.ts";

/** One number column of an answer over a stretch of rows. Each list has NaN where nothing was drawn. */
export interface Bands {
  /** What the outer band can hold. */
  share: number;
  median: Float64Array;
  /** The ends of the central 90% and 50% bands. */
  low: Float64Array;
  high: Float64Array;
  innerLow: Float64Array;
  innerHigh: Float64Array;
}

export function bandsOf({ data, draws }: Answer, feature: number, start: number, end: number): Bands {
  const blank = (): Float64Array => new Float64Array(end - start).fill(Number.NaN);
  const bands = {
    share: bandShareOf(draws.count),
    median: blank(),
    low: blank(),
    high: blank(),
    innerLow: blank(),
    innerHigh: blank(),
  };
  for (let row = 0; row < end - start; row++) {
    const position = positionOf(draws.cells, (start + row) * data.features.length + feature);
    if (position < 0) continue;
    const ascending = ascendingAt(draws, position);
    bands.median[row] = pointAt(draws, position, data.features[feature]);
    if (draws.count === 1) continue;
    [bands.low[row], bands.high[row]] = bandOfSorted(ascending, 0.9);
    [bands.innerLow[row], bands.innerHigh[row]] = bandOfSorted(ascending, 0.5);
  }
  return bands;
}
