/** Each series in its own level and size, where the series of a file are unlike. One model then serves them all. */
import { clamp, correlation, deviation, mean, median } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset, type Group } from "../table/dataset.ts";
import { isOff } from "./choices.ts";
import { askedRows, asNumbers, featureNamed, type Passage, passage, type Stage } from "./stage.ts";

interface Measure {
  level: number;
  size: number;
}

/** A series is measured by its own values whenever it is asked about, so a saved model serves new series too. */
export interface SeriesScale {
  column: string;
  /** A short series is held near the size that its level suggests: factor × level ^ power. */
  factor: number;
  power: number;
  /** A series with no value takes each draw's measure from one of these. The first is the file's first. */
  donors: Measure[];
}

/** Sizes are unlike when their logarithms spread this far beyond chance, and levels when they spread this many sizes. */
const UNLIKE = { sizes: 0.6, levels: 2 };
const SHORT = 20;
const PRIOR_VALUES = 2;
const MOST_DONORS = 200;

function momentsOf(column: Float64Array, { start, end }: Group): Measure & { count: number } {
  const values = column.subarray(start, end).filter((value) => !Number.isNaN(value));
  const count = values.length;
  return { count, level: mean(values), size: count > 1 ? deviation(values) * Math.sqrt(count / (count - 1)) : 0 };
}

function measureOf({ factor, power }: SeriesScale, { count, level, size }: ReturnType<typeof momentsOf>): Measure {
  const expected = factor * Math.abs(level) ** power;
  const variance = ((count - 1) * size ** 2 + PRIOR_VALUES * expected ** 2) / (count - 1 + PRIOR_VALUES);
  return { level, size: Math.sqrt(variance) || factor };
}

function seriesScaleOf(data: Dataset, feature: number): SeriesScale | null {
  const column = columnOf(data, feature);
  const all = data.groups.map((group) => momentsOf(column, group)).filter(({ count }) => count > 0);
  const told = all.filter(({ count, size, level }) => count >= 4 && size > 1e-12 * Math.abs(level));
  if (told.length < Math.max(2, all.length / 2)) return null;
  const [sizes, levels] = [told.map(({ size }) => Math.log(size)), told.map(({ level }) => Math.log(level))];
  const chance = mean(told.map(({ count }) => 0.5 / (count - 1)));
  const apart = deviation(told.map(({ level }) => level)) / Math.exp(median(sizes));
  // The level of a short series is itself uncertain, and bands would not show that.
  const levelsApart = apart >= UNLIKE.levels * (median(told.map(({ count }) => count)) < SHORT ? 2 : 1);
  if (deviation(sizes) ** 2 - chance < UNLIKE.sizes ** 2 && !levelsApart) return null;
  const grows = levels.every(Number.isFinite) && deviation(levels) > 0;
  const power = grows ? clamp((correlation(levels, sizes) * deviation(sizes)) / deviation(levels), 0, 1) : 0;
  const factor = Math.exp(median(sizes.map((size, at) => size - (grows ? power * levels[at] : 0))));
  const scale = { column: data.features[feature].name, factor, power, donors: [] };
  return { ...scale, donors: [all[0], ...thin(all.slice(1), MOST_DONORS - 1)].map((each) => measureOf(scale, each)) };
}

export const seriesScaleStage: Stage<SeriesScale[]> = {
  fit(data, { choices, scale, classifies }): SeriesScale[] | null {
    if (data.groups.length < 2 || scale === "shared" || classifies) return null;
    const scales = data.features.flatMap(({ name, kind }, feature) =>
      kind === "category" || isOff(choices, "series-scale", [name]) ? [] : (seriesScaleOf(data, feature) ?? []),
    );
    return scales.length > 0 ? scales : null;
  },
  forward(scales, outer, task): Passage {
    const { data } = outer;
    const width = data.features.length;
    const [values, rows] = [data.values.slice(), askedRows(outer)];
    const groupOf = new Int32Array(data.rows);
    for (const [at, { start, end }] of data.groups.entries()) groupOf.fill(at, start, end);
    const measured = scales.map((scale) => {
      const feature = featureNamed(data, scale.column);
      const column = columnOf(data, feature);
      const measures = data.groups.map((group) => measureOf(scale, momentsOf(column, group)));
      column.forEach((value, row) => {
        values[row * width + feature] = (value - measures[groupOf[row]].level) / measures[groupOf[row]].size;
      });
      return { feature, measures, donors: scale.donors };
    });
    const changed = new Map(measured.map(({ feature }) => [feature, "in each series' own level and size"]));
    const groups = data.groups.map((group, at) => {
      const zeros = group.zeros?.slice();
      if (zeros)
        for (const { feature, measures } of measured)
          zeros[feature] = (zeros[feature] - measures[at].level) / measures[at].size;
      return zeros ? { ...group, zeros } : group;
    });
    return passage(
      outer,
      { ...outer, data: { ...asNumbers(data, values, changed), groups } },
      changed,
      (table, _drawn, draw) => {
        for (const { feature, measures, donors } of measured) {
          // The golden ratio spreads any number of draws evenly over the donors.
          const donor = donors[task === "generate" ? 0 : Math.floor(((draw * 0.618034) % 1) * donors.length)];
          for (const row of rows[feature]) {
            const own = measures[groupOf[row]];
            const { level, size } = Number.isNaN(own.level) && draw >= 0 ? donor : own;
            table[row * width + feature] = level + size * table[row * width + feature];
          }
        }
      },
    );
  },
};
