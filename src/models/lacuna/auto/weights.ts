/** The mixture of candidates with the least CRPS on held-out cells, for each column. */

import { positionsByColumn } from "../../../numeric/grids.ts";
import { range, sorted } from "../../../numeric/summary.ts";
import { thin } from "../../../numeric/thin.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Draws, drawsAt } from "../../../table/draws.ts";
import type { ColumnChoice } from "./types.ts";

const MOST_CELLS = 600;
const STEPS = 150;
/** Lighter candidates are dropped, which saves growing their forests. */
const LEAST_WEIGHT = 0.04;

/** The mean |a - b| over pairs from different draws, since candidates may share the noise within one draw. */
function meanDistance(a: Float64Array, b: Float64Array, ascending: Float64Array[], category: boolean): number {
  const count = a.length;
  let sum = 0;
  if (category) for (const value of a) for (const other of b) sum += Number(value !== other);
  else {
    const [first, second] = ascending;
    // A merge: each step between neighbouring values is crossed by the pairs with one end on each side.
    for (let i = 0, k = 0, previous = 0; i + k < 2 * count; ) {
      const fromFirst = k === count || (i < count && first[i] <= second[k]);
      const value = fromFirst ? first[i] : second[k];
      sum += (value - previous) * (i * (count - k) + k * (count - i));
      previous = value;
      if (fromFirst) i++;
      else k++;
    }
  }
  for (let draw = 0; draw < count; draw++) sum -= category ? Number(a[draw] !== b[draw]) : Math.abs(a[draw] - b[draw]);
  return sum / (count * (count - 1));
}

/** A mixture's score is w'Mw, where M_ab = (E|a - y| + E|b - y| - E|a - b|) / 2. This is M, averaged over cells. */
function scoreMatrix(truth: Dataset, candidates: Draws[], positions: number[], category: boolean): Float64Array {
  const size = candidates.length;
  const matrix = new Float64Array(size * size);
  for (const position of positions) {
    const value = truth.values[candidates[0].cells[position]];
    const draws = candidates.map((candidate) => drawsAt(candidate, position));
    const ascending = draws.map(sorted);
    const misses = draws.map(
      (own) =>
        own.reduce((sum, draw) => sum + (category ? Number(draw !== value) : Math.abs(draw - value)), 0) / own.length,
    );
    for (let a = 0; a < size; a++) {
      for (let b = 0; b <= a; b++) {
        const between = meanDistance(draws[a], draws[b], [ascending[a], ascending[b]], category);
        matrix[a * size + b] += (misses[a] + misses[b] - between) / (2 * positions.length);
        matrix[b * size + a] = matrix[a * size + b];
      }
    }
  }
  return matrix;
}

/** Exponentiated gradient from equal weights. Stopping early keeps near-equals mixed, which generalises better. */
function minimise(matrix: Float64Array, size: number): number[] {
  let weights = range(size).map(() => 1 / size);
  for (let step = 0; step < STEPS; step++) {
    const slopes = range(size).map((a) => weights.reduce((sum, weight, b) => sum + weight * matrix[a * size + b], 0));
    const least = Math.min(...slopes);
    weights = normalised(weights.map((weight, a) => weight * Math.exp(-(slopes[a] - least))));
  }
  return normalised(weights.map((weight) => (weight < LEAST_WEIGHT ? 0 : weight)));
}

export function normalised(weights: number[]): number[] {
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / total);
}

/** `priorCells` is how many cells' worth of weight each column gives to what suits the others. */
export function chooseWeights(truth: Dataset, candidates: Draws[], priorCells: number): ColumnChoice[] {
  const size = candidates.length;
  const columns = positionsByColumn(candidates[0].cells, truth.features.length).map((positions, feature) => {
    const category = truth.features[feature].kind === "category";
    const matrix = scoreMatrix(truth, candidates, thin(positions, MOST_CELLS), category);
    const scores = range(size).map((a) => matrix[a * size + a]);
    const typical = [...scores].sort((a, b) => a - b)[size >> 1];
    return {
      cells: positions.length,
      category,
      scores,
      relative: matrix.map((entry) => (typical > 1e-9 ? entry / typical : 0)),
    };
  });
  return columns.map(({ cells, category, scores, relative }, feature) => {
    const peers = columns.filter((other) => other.category === category && other.cells > 0);
    const trust = cells / (cells + priorCells);
    const blended = relative.map(
      (entry, at) =>
        trust * entry + (1 - trust) * peers.reduce((sum, peer) => sum + peer.relative[at] / peers.length, 0),
    );
    return {
      name: truth.features[feature].name,
      cells,
      scores: scores.map((score) => (cells > 0 ? score : null)),
      weights: minimise(blended, size),
    };
  });
}
