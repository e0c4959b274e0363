/** Batches as plain lists of series, one for each column of each window. */

import { eachSeries, joinSeries } from "../../../numeric/grids.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { columnOf, type Dataset } from "../../../table/dataset.ts";
import { pickWindows, type Window } from "../../../table/windows.ts";
import type { ForecastExamples } from "./examples.ts";

export interface WindowSource {
  data: Dataset;
  pick(random: Random): Window[];
}

/** For a network that sees one column at a time: each of `count` examples is one column of a window of its own. */
export function singleColumns(data: Dataset, { training }: ForecastExamples, count: number): WindowSource {
  const { rows, features } = data;
  const values = new Float64Array(data.values.length);
  for (const feature of range(features.length)) values.set(columnOf(data, feature), feature * rows);
  const groups = [{ name: "", start: 0, end: values.length }];
  return {
    data: { kind: "series", features: features.slice(0, 1), rows: values.length, values, groups, time: null },
    pick: (random) =>
      pickWindows(training, count, random).map(({ start }) => ({
        start: start + rows * random.integer(features.length),
        group: groups[0],
      })),
  };
}

/** [windows, features, draws, length] as [windows, draws, features, length]. */
export function drawsFirst(values: Float32Array, features: number, draws: number, length: number): Float32Array {
  const series = eachSeries(values, length);
  return joinSeries(
    series.map((_, at) => {
      const within = at % (features * draws);
      return series[at - within + (within % features) * draws + Math.floor(within / features)];
    }),
  );
}
