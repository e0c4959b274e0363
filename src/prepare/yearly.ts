/** The yearly cycle, taken out of a column with a gap of weeks or months, so that such a gap is filled from other years. */
import { leastSquares } from "../numeric/least-squares.ts";
import { mean, range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset, type Group } from "../table/dataset.ts";
import { isOff } from "./choices.ts";
import { askedRows, asNumbers, featureNamed, type Passage, passage, type Stage } from "./stage.ts";

export interface YearlyCycle {
  column: string;
  series: string;
  /** The cosine's and the sine's, for each harmonic. */
  weights: number[];
}

const YEAR = 365.2425 * 86_400_000;
/** As shares of a year. */
const LEAST = { span: 1.5, gap: 1 / 18 };
const HARMONICS = [1, 2, 4, 6];
/** Of the variance of a year that was left out. */
const LEAST_EXPLAINED = 0.2;
const MOST_ROWS = 1500;
const MOST_FOLDS = 4;

function wavesAt(stamp: number, harmonics: number): number[] {
  return range(2 * harmonics).map((at) =>
    (at % 2 ? Math.sin : Math.cos)((2 * Math.PI * ((at >> 1) + 1) * stamp) / YEAR),
  );
}

function cycleAt(weights: ArrayLike<number>, stamp: number): number {
  return wavesAt(stamp, weights.length / 2).reduce((sum, wave, at) => sum + wave * weights[at], 0);
}

function weightsOf(values: Float64Array, stamps: Float64Array, { start, end }: Group): number[] | null {
  const seen = range(end - start)
    .map((at) => start + at)
    .filter((row) => !Number.isNaN(values[row]));
  const edges = [start - 1, ...seen, end];
  const longGap = edges.some(
    (row, at) => row - edges[at - 1] > 2 && stamps[row - 1] - stamps[edges[at - 1] + 1] >= LEAST.gap * YEAR,
  );
  if (!longGap || seen.length < 16 || stamps[seen[seen.length - 1]] - stamps[seen[0]] < LEAST.span * YEAR) return null;
  const rows = thin(seen, MOST_ROWS);
  const yearsAt = (row: number): number => (stamps[row] - stamps[rows[rows.length >> 1]]) / YEAR;
  const level = mean(rows.map((row) => values[row]));
  // A level and a trend are fitted beside the waves, and left in the data.
  const fitted = (own: number[], harmonics: number): Float64Array => {
    const inputs = own.map((row) => [1, yearsAt(row), ...wavesAt(stamps[row], harmonics)]);
    const columns = range(2 + 2 * harmonics).map((at) => Float64Array.from(inputs, (each) => each[at]));
    return leastSquares(
      columns,
      Float64Array.from(own, (row) => values[row] - level),
      0.01,
    ).coefficients;
  };
  const foldOf = (row: number): number => Math.floor((stamps[row] - stamps[rows[0]]) / YEAR) % MOST_FOLDS;
  const errorOf = (harmonics: number): number =>
    range(MOST_FOLDS).reduce((sum, fold) => {
      const [held, kept] = [true, false].map((side) => rows.filter((row) => (foldOf(row) === fold) === side));
      if (held.length === 0 || kept.length < rows.length / 3) return sum;
      const weights = fitted(kept, harmonics);
      const misses = held.map(
        (row) => values[row] - weights[1] * yearsAt(row) - cycleAt(weights.subarray(2), stamps[row]),
      );
      const centre = mean(misses);
      return sum + misses.reduce((total, miss) => total + (miss - centre) ** 2, 0);
    }, 0);
  const errors = HARMONICS.map(errorOf);
  const best = errors.indexOf(Math.min(...errors));
  return errors[best] < (1 - LEAST_EXPLAINED) * errorOf(0) ? [...fitted(rows, HARMONICS[best]).subarray(2)] : null;
}

export const yearlyStage: Stage<YearlyCycle[]> = {
  fit(data: Dataset, { task, scale, choices }): YearlyCycle[] | null {
    const { time } = data;
    if (task !== "impute" || scale !== "tested" || !time || time.step.unit === "counter") return null;
    const long = data.groups.filter(({ start, end }) => time.stamps[end - 1] - time.stamps[start] >= LEAST.span * YEAR);
    const cycles = data.features.flatMap(({ name: column, kind }, feature) => {
      if (kind === "category" || long.length === 0 || isOff(choices, "yearly", [column])) return [];
      const values = columnOf(data, feature);
      // Taking a cycle from rain would turn its many zeros into as many different values.
      if (values.filter((value) => value === 0).length > 0.2 * values.length) return [];
      return long.flatMap((group) => {
        const weights = weightsOf(values, time.stamps, group);
        return weights ? [{ column, series: group.name, weights }] : [];
      });
    });
    return cycles.length > 0 ? cycles : null;
  },
  forward(cycles, outer): Passage {
    const { data } = outer;
    const width = data.features.length;
    const [values, rows, shifts] = [data.values.slice(), askedRows(outer), new Map<number, Float64Array>()];
    const groups = new Map(data.groups.map((group) => [group.name, group]));
    for (const { column, series, weights } of cycles) {
      const [feature, group] = [featureNamed(data, column), groups.get(series)];
      const shift = shifts.get(feature) ?? new Float64Array(data.rows);
      shifts.set(feature, shift);
      if (!group || !data.time || data.time.step.unit === "counter") continue;
      for (let row = group.start; row < group.end; row++) {
        shift[row] = cycleAt(weights, data.time.stamps[row]);
        values[row * width + feature] -= shift[row];
      }
    }
    const changed = new Map([...shifts.keys()].map((feature) => [feature, "less its yearly cycle"]));
    return passage(outer, { ...outer, data: asNumbers(data, values, changed) }, changed, (table) => {
      for (const [feature, shift] of shifts)
        for (const row of rows[feature]) table[row * width + feature] += shift[row];
    });
  },
};
