/** Inputs that are known ahead, such as promotions. Their effect is taken out, so that any forecaster can use them. */
import { leastSquares } from "../numeric/least-squares.ts";
import { correlation, mean, range } from "../numeric/summary.ts";
import { columnOf, type Dataset, type Group } from "../table/dataset.ts";
import { periodsOf } from "./periods.ts";
import { askedRows, asNumbers, featureNamed, type Passage, passage, type Stage } from "./stage.ts";

/** A known number, or whether a known category is this one, less its usual value. */
interface Input {
  column: string;
  category: string | null;
  usual: number;
}

export interface KnownEffects {
  columns: string[];
  inputs: Input[];
  /** Per column that is forecast, the effect of each input: in any series, and in those long enough to have their own. */
  effects: { column: string; shared: number[]; own: [series: string, effects: number[]][] }[];
}

const MOST_CATEGORIES = 12;
/** With this many rows, a series' own estimate and the file's count alike. */
const EVEN_ROWS = 100;
const SAME = 0.99;
const MOST_ROWS = 20_000;

function valuesOf(data: Dataset, { column, category, usual }: Input): Float64Array {
  const feature = featureNamed(data, column);
  const index = category === null ? -1 : data.features[feature].categories?.indexOf(category);
  return columnOf(data, feature).map((value) =>
    Number.isNaN(value) ? 0 : (category === null ? value : +(value === index)) - usual,
  );
}

function inputsOf(data: Dataset, column: string): Input[] {
  const feature = featureNamed(data, column);
  const seen = columnOf(data, feature).filter((value) => !Number.isNaN(value));
  const { categories } = data.features[feature];
  if (!categories) return [{ column, category: null, usual: mean(seen) }];
  return categories
    .map((category, index) => ({ column, category, usual: mean(seen.map((value) => +(value === index))) }))
    .sort((a, b) => b.usual - a.usual)
    .slice(1, MOST_CATEGORIES);
}

/** The inputs' immediate effects. Earlier values of both sides are held fixed, or a trend or a season would pass for one. */
function effectsOf(
  target: Float64Array,
  inputs: Float64Array[],
  groups: Group[],
  lags: number[],
): { effects: number[]; rows: number } {
  const rows = groups
    .flatMap(({ start, end }) =>
      range(end - start)
        .map((at) => start + at)
        .slice(Math.max(0, ...lags)),
    )
    .filter((row) => [0, ...lags].every((lag) => !Number.isNaN(target[row - lag])))
    .slice(-MOST_ROWS);
  if (rows.length < 3 * (lags.length + 1) * (inputs.length + 1))
    return lags.length > 0
      ? effectsOf(target, inputs, groups, lags.slice(0, -1))
      : { effects: inputs.map(() => 0), rows: 0 };
  const at = (values: Float64Array, lag: number): Float64Array => {
    const own = Float64Array.from(rows, (row) => values[row - lag]);
    const centre = mean(own);
    return own.map((value) => value - centre);
  };
  const present = inputs.map((values) => at(values, 0));
  // An input on a fixed rota equals its own past, which would take half of its effect.
  const earlier = lags
    .flatMap((lag) => inputs.map((values) => at(values, lag)))
    .filter((past) => present.every((now) => Math.abs(correlation(past, now)) < SAME));
  const columns = [...present, ...earlier, ...lags.map((lag) => at(target, lag))];
  return {
    effects: [...leastSquares(columns, at(target, 0), 1e-4).coefficients.subarray(0, inputs.length)],
    rows: rows.length,
  };
}

export const knownStage: Stage<KnownEffects> = {
  fit(data, { known = [] }): KnownEffects | null {
    if (known.length === 0) return null;
    const inputs = known.flatMap((column) => inputsOf(data, column));
    const values = inputs.map((input) => valuesOf(data, input));
    const period = Math.round(periodsOf(data)[0] ?? 3);
    const lags = [...new Set([1, period, 2, period + 1, 2 * period])];
    const effects = data.features.flatMap(({ name, kind }, feature) => {
      if (kind === "category" || known.includes(name)) return [];
      const target = columnOf(data, feature);
      const shared = effectsOf(target, values, data.groups, lags).effects;
      const own = (data.groups.length > 1 ? data.groups : []).map((group): [string, number[]] => {
        const { effects: alone, rows } = effectsOf(target, values, [group], lags);
        const tried = (input: number): boolean =>
          values[input].subarray(group.start, group.end).some((value, _, all) => value !== all[0]);
        return [
          group.name,
          shared.map((effect, at) => effect + (+tried(at) * rows * (alone[at] - effect)) / (rows + EVEN_ROWS)),
        ];
      });
      return [{ column: name, shared, own }];
    });
    return { columns: known, inputs, effects };
  },
  forward({ columns, inputs, effects }, outer): Passage {
    const { data } = outer;
    const width = data.features.length;
    const [values, rows] = [data.values.slice(), askedRows(outer)];
    const given = inputs.map((input) => valuesOf(data, input));
    const shifts = effects.map(({ column, shared, own }) => {
      const [feature, bySeries, shift] = [featureNamed(data, column), new Map(own), new Float64Array(data.rows)];
      for (const { name, start, end } of data.groups) {
        const weights = bySeries.get(name) ?? shared;
        for (let row = start; row < end; row++) {
          shift[row] = weights.reduce((sum, weight, at) => sum + weight * given[at][row], 0);
          values[row * width + feature] -= shift[row];
        }
      }
      return { feature, shift };
    });
    // A forecaster is built to find the rows ahead empty, and to be asked for all of them.
    const ahead = outer.cells.filter((cell) => Number.isNaN(data.values[cell])).map((cell) => cell - (cell % width));
    const blanked = [...new Set(ahead)].flatMap((first) => columns.map((column) => first + featureNamed(data, column)));
    for (const cell of blanked) values[cell] = Number.NaN;
    const cells = Int32Array.from(new Set([...outer.cells, ...blanked])).sort();
    const changed = new Map(shifts.map(({ feature }) => [feature, `less the effect of ${columns.join(", ")}`]));
    return passage(outer, { data: asNumbers(data, values, changed), cells }, changed, (table) => {
      for (const { feature, shift } of shifts)
        for (const row of rows[feature]) table[row * width + feature] += shift[row];
    });
  },
};
