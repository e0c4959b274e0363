/** Ridge regressions from a column's history to its horizon, for several designs from one pass over the data. */

import { cholesky, solveCholesky } from "../../../numeric/cholesky.ts";
import { addCrossProducts, rowProducts } from "../../../numeric/cross-products.ts";
import { type Random, shuffle } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";

/** One column without gaps, and what is known of it at each origin: the first row to be forecast. */
export interface Track {
  values: Float64Array;
  /** The first row of each row's group. */
  starts: Int32Array;
}

export interface Design {
  /** The share of the history it reads. */
  reach: number;
  /** Whether it reads the last value and a constant, which lets it drift or return to the mean. */
  level: boolean;
  /** The weight of the other columns' examples against the column's own; at 1 all columns share one regression. */
  sharing: number;
  /** As a share of each input's sum of squares. */
  penalty: number;
}

const BATCH = 256;
const BUDGET = 1.2e9;

/** A constant, the last value, and then the earlier values less the last, newest first. */
function inputsAt({ values, starts }: Track, origin: number, history: number): Float64Array {
  const inputs = new Float64Array(history + 1);
  const last = values[origin - 1];
  inputs[0] = 1;
  inputs[1] = last;
  for (let lag = 2; lag <= history; lag++) inputs[lag] = values[Math.max(origin - lag, starts[origin - 1])] - last;
  return inputs;
}

/** Adds X'X and then Y'X to `products`, which is [size + horizon, size]. */
function addProducts(
  products: Float64Array,
  track: Track,
  origins: number[],
  scales: Float64Array,
  history: number,
  horizon: number,
): void {
  const size = history + 1;
  const width = size + horizon;
  const rows = new Float64Array(origins.length * width);
  origins.forEach((origin, index) => {
    const inputs = inputsAt(track, origin, history);
    for (let i = 0; i < width; i++)
      rows[index * width + i] =
        (i < size ? inputs[i] : track.values[origin + i - size] - inputs[1]) / scales[origin - 1];
  });
  addCrossProducts(products, rows, width, size, origins.length);
}

/** [horizon, history + 1], with 0 for the inputs that the design leaves out. */
function solve(products: Float64Array, history: number, horizon: number, design: Design): Float64Array {
  const size = history + 1;
  const used = range(Math.ceil(design.reach * history) + 1).slice(design.level ? 0 : 2);
  const gram = new Float64Array(used.length ** 2);
  used.forEach((input, i) => {
    for (let j = 0; j <= i; j++) gram[i * used.length + j] = products[input * size + used[j]];
    gram[i * used.length + i] = gram[i * used.length + i] * (1 + design.penalty) + 1e-6;
  });
  const factor = cholesky(gram, used.length);
  const weights = new Float64Array(horizon * size);
  for (let step = 0; step < horizon; step++) {
    const solved = solveCholesky(
      factor,
      Float64Array.from(used, (input) => products[(size + step) * size + input]),
    );
    weights.set(solved, step * size + (used[0] ?? 0));
  }
  return weights;
}

/** Own regressions are kept while their weights number no more than this. */
const MOST_OWN_WEIGHTS = 600_000;

/**
 * For each design, the weights of each track, or one set for all. Examples count less where `scales` is large, so
 * that wild spells do not decide everything. Yields the share done.
 */
export function* fitRegressions(
  tracks: Track[],
  scales: Float64Array[],
  origins: number[],
  { history, horizon, designs, effort }: { history: number; horizon: number; designs: Design[]; effort: number },
  random: Random,
): Generator<number, Float64Array[][]> {
  const size = history + 1;
  const each = Math.ceil((effort * BUDGET) / (size * (size / 2 + horizon) * tracks.length));
  const separate = tracks.length * size * Math.max(horizon, size / 4) <= MOST_OWN_WEIGHTS;
  const shared = new Float64Array((size + horizon) * size);
  const own: Float64Array[] = [];
  for (const [index, track] of tracks.entries()) {
    const products = new Float64Array(shared.length);
    const picked = thin(shuffle(origins.slice(), random), each);
    for (let from = 0; from < picked.length; from += BATCH) {
      addProducts(products, track, picked.slice(from, from + BATCH), scales[index], history, horizon);
      yield (index + from / picked.length) / tracks.length;
    }
    for (let at = 0; at < shared.length; at++) shared[at] += products[at];
    if (separate) own.push(products);
  }
  return designs.map((design) => {
    const { sharing } = design;
    const blends =
      separate && sharing < 1
        ? own.map((mine) => mine.map((sum, at) => (1 - sharing) * sum + sharing * shared[at]))
        : [shared];
    return blends.map((products) => solve(products, history, horizon, design));
  });
}

/** For each track and origin, the horizon's values, given the weights from `fitRegressions`. */
export function forecastsAt(places: [Track, number][], weights: Float64Array, history: number): Float64Array[] {
  const size = history + 1;
  const [inputs, horizon] = [new Float64Array(places.length * size), weights.length / size];
  for (const [at, [track, origin]] of places.entries()) inputs.set(inputsAt(track, origin, history), at * size);
  const sums = rowProducts(inputs, weights, size);
  return places.map((_, at) => sums.slice(at * horizon, (at + 1) * horizon).map((sum) => sum + inputs[at * size + 1]));
}
