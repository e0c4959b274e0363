/** The data sets that the sandbox makes of a drawing or a recipe. */
import { createRandom } from "../../numeric/random.ts";
import { range } from "../../numeric/summary.ts";
import { type Dataset, datasetOf } from "../../table/dataset.ts";

export interface Recipe {
  trend: number;
  slow: number;
  fast: number;
  period: number;
  noise: number;
}

const ROWS = 768;
export const DRAWN_ROWS = 24;
const FAST_PERIOD = 5;
/** Enough that no value is ever known exactly, which would leave nothing to draw. */
const LEAST_NOISE = 0.02;

function seriesOf(signalAt: (row: number) => number, noise: number): Dataset {
  const random = createRandom(1);
  return datasetOf(
    "series",
    ["signal"],
    range(ROWS).map((row) => signalAt(row) + Math.max(noise, LEAST_NOISE) * random.normal()),
  );
}

export function builtSeries({ trend, slow, fast, period, noise }: Recipe): Dataset {
  const wave = (row: number, length: number): number => Math.sin((2 * Math.PI * row) / length);
  return seriesOf(
    (row) => trend * ((2 * row) / ROWS - 1) + slow * wave(row, period) + fast * wave(row, FAST_PERIOD),
    noise,
  );
}

/** One drawing is too little to learn from, so it repeats. */
export function drawnSeries(heights: number[], noise: number): Dataset {
  return seriesOf((row) => heights[row % heights.length], noise);
}
