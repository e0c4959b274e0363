import type { Random } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { seriesSet } from "./series-set.ts";

const ROWS = 224;
/** Frequencies are cycles in this many rows. */
const SPAN = 128;

/** With a whole shape, and a scale of 2. */
function gamma(shape: number, random: Random): number {
  return range(shape).reduce((sum) => sum - 2 * Math.log(1 - random.uniform()), 0);
}

/** The synthetic set of Caldas, Kumar and Soares, shortened: each series is three sinusoids, of which the slowest leads. */
export function threeTones(count = 40, seed = 1): Dataset {
  return seriesSet(["tones"], count, seed, (random) => {
    const cycles = [3, 4, 5].map((shape) => gamma(shape, random)).sort((a, b) => a - b);
    const sizes = [1, 0.1 + 0.9 * random.uniform(), 0.1 + 0.9 * random.uniform()];
    const valueAt = (time: number): number =>
      sizes.reduce((sum, size, tone) => sum + size * Math.sin((2 * Math.PI * cycles[tone] * time) / SPAN), 0);
    return { times: range(ROWS), rows: range(ROWS).map((time) => [valueAt(time)]) };
  });
}
