/** What the learners are told of the rows most like a gap's own, in a table. */
import { cholesky, solveCholesky } from "../../../numeric/cholesky.ts";
import { addCrossProducts } from "../../../numeric/cross-products.ts";
import { mean, range } from "../../../numeric/summary.ts";
import { LEVELS } from "./quantiles.ts";
import { addRelative, addSizes, type Reading, tame } from "./reading.ts";
import { RowSearch } from "./reference.ts";
import type { Layout, Reference } from "./types.ts";

const NEIGHBOURS = 30;
const POINTS = NEIGHBOURS + 2;
const TWINS = 3;
const RIDGE = 0.01;

/** The precision matrix of a feature, first, and the numbers that it is compared by. */
interface Regression {
  columns: number[];
  precision: Float64Array;
}

function regressionOf({ values, doubts }: Reference, rows: number, columns: number[]): Regression {
  const size = columns.length;
  const table = new Float64Array(rows * size).map((_, at) => values[columns[at % size] * rows + Math.floor(at / size)]);
  const moments = new Float64Array(size * size);
  addCrossProducts(moments, table, size, size, rows);
  columns.forEach((column, at) => {
    moments[at * size + at] += rows * (RIDGE + mean(doubts.subarray(column * rows, (column + 1) * rows)) / 4);
  });
  const lower = cholesky(moments, size);
  const precision = new Float64Array(size * size);
  for (let at = 0; at < size; at++) {
    precision[at * size + at] = 1;
    solveCholesky(lower, precision.subarray(at * size, (at + 1) * size));
  }
  return { columns, precision };
}

/** The weights that turn any row into its first column's residual from those that `row` holds. */
function residualWeights({ columns, precision }: Regression, row: ArrayLike<number>): Float64Array {
  const size = columns.length;
  const gaps: number[] = [];
  for (let at = 0; at < size; at++) if (at === 0 || Number.isNaN(row[columns[at]])) gaps.push(at);
  const [inner, first] = [new Float64Array(gaps.length ** 2), new Float64Array(gaps.length)];
  for (let i = 0; i < gaps.length; i++)
    for (let j = 0; j <= i; j++) inner[i * gaps.length + j] = precision[gaps[i] * size + gaps[j]];
  first[0] = 1;
  solveCholesky(cholesky(inner, gaps.length), first);
  const weights = new Float64Array(size);
  for (let i = 0; i < gaps.length; i++)
    for (let at = 0; at < size; at++) weights[at] += first[i] * precision[gaps[i] * size + at];
  return weights;
}

/** The weighted mean, and the mean distance from it. */
function summaryOf(values: number[], weights: number[]): [centre: number, size: number] {
  let [sum, distance, total] = [0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    sum += weights[at] * values[at];
    total += weights[at];
  }
  for (let at = 0; at < values.length; at++) distance += weights[at] * Math.abs(values[at] - sum / total);
  return [sum / total, distance / total];
}

function quantilesOf(values: number[], weights: number[]): number[] {
  const order = values.map((_, at) => at).sort((a, b) => values[a] - values[b]);
  const total = weights.reduce((a, b) => a + b, 0);
  let [place, sum] = [0, weights[order[0]]];
  return LEVELS.map((level) => {
    while (sum < level * total && place + 1 < order.length) sum += weights[order[++place]];
    return values[order[place]];
  });
}

export class Kindred {
  readonly search: RowSearch;
  private readonly regressions: Regression[] = [];
  private readonly spare: Float32Array;

  constructor(
    readonly reference: Reference,
    private readonly layout: Layout,
  ) {
    const floats = POINTS * (POINTS + 2 + reference.metrics[0].columns.length);
    this.search = new RowSearch(reference, layout, 4 * floats);
    this.spare = this.search.space.view(Float32Array, this.search.spareAt, floats);
  }

  valueAt(row: number, feature: number): number {
    return this.reference.values[feature * this.search.rows + row];
  }

  /** The weights that a Gaussian process gives the rows `near`, and the variance that it leaves. */
  private krige(row: ArrayLike<number>, feature: number, near: number[]): [weights: number[], left: number] {
    const { search, spare } = this;
    const { rows, distances, spareAt } = search;
    const { values, doubts, metrics, kernel } = this.reference;
    const { columns, weights } = metrics[feature];
    const length = kernel.reach ** 2 * distances[near[near.length - 1]] + 1e-6;
    const [caps, noises, factor, points] = [0, POINTS, 2 * POINTS, POINTS * (POINTS + 2)];
    spare.fill(kernel.noise, noises, factor);
    let used = 0;
    columns.forEach((column, place) => {
      if (Number.isNaN(row[column])) return;
      const [weight, into] = [weights[place] / length, points + used * POINTS];
      const root = Math.sqrt(weight);
      for (let at = 0; at < near.length; at++) {
        spare[into + at] = root * (values[column * rows + near[at]] - row[column]);
        spare[noises + at] += weight * doubts[column * rows + near[at]];
      }
      spare[into + near.length] = 0;
      spare[caps + used++] = weight * search.caps[column];
    });
    const places = [points, caps, noises, factor].map((place) => spareAt + 4 * place);
    const left = search.space.routines.krige(...places, near.length, POINTS, used);
    return [near.map((_, at) => spare[noises + at]), left];
  }

  /** How far each of those rows lies from the straight-line fit on what `row` holds. */
  residualsOf(row: ArrayLike<number>, feature: number, near: number[]): number[] {
    const { rows } = this.search;
    const { values, metrics } = this.reference;
    const isNumber = (column: number): boolean => this.layout.columns[column].counts.length === 0;
    this.regressions[feature] ??= regressionOf(this.reference, rows, [
      feature,
      ...metrics[feature].columns.filter(isNumber),
    ]);
    const { columns } = this.regressions[feature];
    const weights = residualWeights(this.regressions[feature], row);
    return near.map((other) => {
      let sum = 0;
      for (let at = 0; at < columns.length; at++) sum += weights[at] * values[columns[at] * rows + other];
      return sum;
    });
  }

  /** `learnedRow` is where the row stands among those it learned from, or -1. */
  describe(row: ArrayLike<number>, feature: number, learnedRow: number, reading: Reading): void {
    const { search } = this;
    const { metrics, stride } = this.reference;
    const { distances, mismatches } = search;
    search.compare(row, feature, metrics[feature], learnedRow % stride === 0 ? learnedRow / stride : -1);
    const held = (other: number): number => this.valueAt(other, feature);
    const twins = Array.from(search.nearest("mismatches", TWINS));
    const near = Array.from(search.nearest("distances", NEIGHBOURS));
    const [own, residuals] = [near.map(held), this.residualsOf(row, feature, near)];
    const farthest = distances[near[near.length - 1]];
    const soft = near.map((other) => 1 / (0.1 * farthest + distances[other] + 1e-9) ** 2);
    const [kriged, left] = near.length > 0 ? this.krige(row, feature, near) : [[], 1];
    const [[level, scatter], [bias, roughness]] = [summaryOf(own, soft), summaryOf(residuals, soft)];
    const weighed = (list: number[], from: number): number =>
      kriged.reduce((sum, weight, at) => sum + weight * (list[at] - from), from);
    const { mean: centre, inputs } = reading;
    reading.guesses.push(centre + weighed(residuals, 0), weighed(own, level), held(twins[0]), own[0]);
    addRelative(reading, level, centre + bias, centre + residuals[0], own[1], own[2], held(twins[1]), held(twins[2]));
    addSizes(reading, scatter, roughness, Math.abs(own[0] - own[1]), Math.abs(held(twins[0]) - held(twins[1])));
    inputs.push(Math.log(left + 0.01) + 2, Math.log(farthest + 0.01) / 2 || 0, Number(twins[0] === near[0]));
    for (const at of range(TWINS)) {
      inputs.push(Math.log(distances[near[at]] / farthest + 0.003) / 2 || 0, tame(mismatches[twins[at]] / 8));
    }
    reading.sample = quantilesOf(own, soft.map(Math.sqrt));
    if (!reading.chances) return;
    const total = soft.reduce((a, b) => a + b, 0);
    own.forEach((category, at) => {
      reading.votes[category] = (reading.votes[category] ?? 0) + soft[at] / total;
    });
  }
}
