/** The energy distance between the true table and a completed one (Näf and Josse), which compares whole rows. */
import type { Random } from "../numeric/random.ts";
import { mean, range } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset } from "../table/dataset.ts";
import { type Draws, positionOf } from "../table/draws.ts";
import { bootstrapWeights, clustered, type Estimate, intervalOf, runsOf } from "./bootstrap.ts";

const MOST_ROWS = 2000;
/** Pairs of changed rows times columns that one draw may cost. */
const MOST_WORK = 2e6;
const MOST_DRAWS = 3;
const MOST_CLUSTERS = 24;

/** The distance between rows of two [rows, width] arrays. Two different categories are 1 apart. */
export function rowDistance(a: Float64Array, i: number, b: Float64Array, k: number, categorical: boolean[]): number {
  const width = categorical.length;
  let squares = 0;
  for (let j = 0; j < width; j++) {
    const step = a[i * width + j] - b[k * width + j];
    squares += categorical[j] ? Number(step !== 0) : step * step;
  }
  return Math.sqrt(squares);
}

/**
 * Over `features`, each divided by its entry in `spreads`; the mean over the first draws, each scored by itself.
 * A large table is scored on evenly spread rows, so values compare only on one table and one mask.
 */
export function energyDistance(
  truth: Dataset,
  draws: Draws,
  spreads: number[],
  random: Random,
  features = range(truth.features.length),
  changedRowsOnly = false,
): Estimate | null {
  const width = truth.features.length;
  const categorical = features.map((feature) => truth.features[feature].kind === "category");
  const positionAt = (cell: number): number => (Number.isNaN(truth.values[cell]) ? -1 : positionOf(draws.cells, cell));
  // A pair with a row that is the same in both tables cancels, so only changed rows are visited.
  const cells = draws.cells.filter((cell) => features.includes(cell % width) && !Number.isNaN(truth.values[cell]));
  const { first } = runsOf(truth, cells);
  const runOfRow = new Map(Array.from(cells, (cell, position) => [Math.floor(cell / width), first[position]]));
  if (runOfRow.size === 0) return null;
  const most = Math.min(MOST_ROWS, Math.sqrt((2 * MOST_WORK) / (features.length + 6)));
  const rows = thin([...runOfRow.keys()], Math.floor(most));
  const tableRows = changedRowsOnly ? rows.length : (truth.rows * rows.length) / runOfRow.size;
  const keys = Int32Array.from(rows, (row) => runOfRow.get(row) ?? 0);
  const { clusters, count } = clustered(keys, false, MOST_CLUSTERS);
  const weights = bootstrapWeights(count, random);

  const centres = features.map((feature, j) => (categorical[j] ? -1 : mean(columnOf(truth, feature)) || 0));
  const table = (draw: number | null): Float64Array =>
    Float64Array.from({ length: rows.length * features.length }, (_, at) => {
      const j = at % features.length;
      const cell = rows[Math.floor(at / features.length)] * width + features[j];
      const position = draw === null ? -1 : positionAt(cell);
      const value = position < 0 ? truth.values[cell] : draws.values[position * draws.count + (draw ?? 0)];
      return Number.isNaN(value) ? 0 : (value - centres[j]) / spreads[features[j]];
    });
  const real = table(null);
  const used = Math.min(draws.count, MOST_DRAWS);
  const blocks = new Float64Array(count * count);
  for (const filled of range(used).map(table)) {
    for (let i = 0; i < rows.length; i++) {
      for (let k = 0; k <= i; k++) {
        const across = rowDistance(filled, i, real, k, categorical) + rowDistance(filled, k, real, i, categorical);
        const within = rowDistance(filled, i, filled, k, categorical) + rowDistance(real, i, real, k, categorical);
        blocks[clusters[i] * count + clusters[k]] += (i === k ? 1 : 2) * (across - within);
      }
    }
  }
  const distanceUnder = (taken: ArrayLike<number>): number => {
    let sum = 0;
    for (let a = 0; a < count; a++) {
      // Pairing a cluster with its own copies would bias every replicate upwards.
      for (let b = 0; b < count; b++) sum += blocks[a * count + b] * taken[a] * (a === b ? 1 : taken[b]);
    }
    return Math.max(0, sum / (used * tableRows ** 2));
  };
  return { value: distanceUnder(new Array(count).fill(1)), interval: intervalOf(weights.map(distanceUnder), count) };
}
