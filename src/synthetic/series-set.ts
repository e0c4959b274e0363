import { createRandom, type Random } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { type Dataset, datasetOf } from "../table/dataset.ts";
import { findStep } from "../table/time/step.ts";

export interface ShortSeries {
  times: number[];
  /** One list of values for each time. */
  rows: number[][];
}

/** Many short series, one group each. */
export function seriesSet(
  names: string[],
  count: number,
  seed: number,
  draw: (random: Random) => ShortSeries,
): Dataset {
  const random = createRandom(seed);
  const all = range(count).map((index) => draw(random.fork(index)));
  let end = 0;
  const groups = all.map(({ times }, index) => {
    end += times.length;
    return { name: `s${index + 1}`, start: end - times.length, end };
  });
  const stamps = Float64Array.from(all.flatMap(({ times }) => times));
  const data = datasetOf(
    "series",
    names,
    all.flatMap(({ rows }) => rows.flat()),
  );
  return { ...data, groups, time: { stamps, step: findStep(stamps, groups, false).step } };
}
