/** A log-like scale for skewed columns that are never negative, on which their errors are of one size. */
import { deviation, mean, quantileOfSorted, skewnessOf } from "../numeric/summary.ts";
import { isOff } from "./choices.ts";
import { askedRows, asNumbers, featureNamed, type Passage, passage, type Stage } from "./stage.ts";
import { Survey } from "./survey.ts";

/** log(value + shift) between `low` and `high`, and straight on beyond them, so that a wild draw cannot explode. */
export interface LogScale {
  column: string;
  shift: number;
  low: number;
  high: number;
}

const LEAST_SKEWNESS = 1;
/** In nats for each value. */
const LEAST_GAIN = 0.1;
const FEWEST_VALUES = 30;
const FEWEST_DISTINCT = 13;
/** As shares of the median positive value. */
const SHIFTS = [0, 0.03, 0.1, 0.3, 1, 3];
const MOST_ROWS = 20_000;

function logOf(value: number, { shift, low, high }: LogScale): number {
  const inside = Math.min(Math.max(value, low), high);
  return Math.log(inside + shift) + (value - inside) / (inside + shift);
}

function unlogged(log: number, { shift, high }: LogScale): number {
  const beyond = log - Math.log(high + shift);
  return beyond > 0 ? high + beyond * (high + shift) : Math.exp(log) - shift;
}

/** How likely the values are on a scale: as normal in a table, and by their steps in each series. */
function likelihoodOf(parts: Float64Array[], series: boolean, scale: LogScale | null): number {
  let [sum, count] = [0, 0];
  for (const values of parts) {
    const scaled = scale ? values.map((value) => logOf(value, scale)) : values;
    const size = series ? mean(scaled.map((value, row) => Math.abs(value - scaled[row - 1]))) : deviation(scaled);
    if (!(size > 0)) continue;
    const stretch = scale ? mean(values.map((value) => Math.log(value + scale.shift))) : 0;
    sum -= values.length * (Math.log(size) + stretch);
    count += values.length;
  }
  return sum / count;
}

function logScaleOf(survey: Survey, feature: number): LogScale | null {
  const ascending = survey.ascending(feature);
  if (ascending[0] < 0 || ascending.length < FEWEST_VALUES) return null;
  if (ascending.filter((value, at) => value !== ascending[at - 1]).length < FEWEST_DISTINCT) return null;
  const { groups, rows, kind } = survey.data;
  const parts = groups
    .filter((_, at) => at % Math.ceil(rows / MOST_ROWS) === 0)
    .map(({ start, end }) => survey.column(feature).subarray(Math.max(start, end - MOST_ROWS), end));
  // Series of unlike size are skewed together, though each may be even.
  const relative = parts.flatMap((values) => {
    const level = mean(values);
    return Array.from(values, (value) => value / level);
  });
  if (!(skewnessOf(Float64Array.from(relative)) > LEAST_SKEWNESS)) return null;
  const zeros = ascending.findIndex((value) => value > 0);
  const usual = quantileOfSorted(ascending.subarray(zeros), 0.5);
  let best: { scale: LogScale | null; likelihood: number } = {
    scale: null,
    likelihood: likelihoodOf(parts, kind === "series", null) + LEAST_GAIN,
  };
  // A pile of zeros would reward an ever sharper bend.
  for (const share of SHIFTS.filter((each) => each >= zeros / ascending.length)) {
    const scale = {
      column: survey.name(feature),
      shift: share * usual,
      low: ascending[0] / 2,
      high: survey.most(feature),
    };
    const likelihood = likelihoodOf(parts, kind === "series", scale);
    if (likelihood > best.likelihood) best = { scale, likelihood };
  }
  return best.scale;
}

export const skewStage: Stage<LogScale[]> = {
  fit(data, { choices, scale }): LogScale[] | null {
    if (scale) return null;
    const survey = new Survey(data);
    const allowed = survey.numbers().filter((feature) => !isOff(choices, "log", [survey.name(feature)]));
    const scales = allowed.flatMap((feature) => logScaleOf(survey, feature) ?? []);
    return scales.length > 0 ? scales : null;
  },
  forward(scales, outer): Passage {
    const { data } = outer;
    const width = data.features.length;
    const features = scales.map(({ column }) => featureNamed(data, column));
    const values = data.values.slice();
    for (const [at, feature] of features.entries())
      for (let cell = feature; cell < values.length; cell += width) values[cell] = logOf(values[cell], scales[at]);
    const changed = new Map(features.map((feature) => [feature, "on a log scale"]));
    const rows = askedRows(outer);
    return passage(outer, { ...outer, data: asNumbers(data, values, changed) }, changed, (table) => {
      for (const [at, feature] of features.entries())
        for (const row of rows[feature])
          table[row * width + feature] = unlogged(table[row * width + feature], scales[at]);
    });
  },
};
