/** Draws from a mixture of candidates. */

import { runsOf } from "../../../audit/bootstrap.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { type Draws, pointAt, positionFrom } from "../../../table/draws.ts";
import { tilted } from "./series-weights.ts";
import type { Decision, SeriesTilt } from "./types.ts";

/** Per cell, its column's weights as they are tilted in its series. */
function seriesWeights(data: Dataset, cells: Int32Array, weights: number[][], tilts: SeriesTilt[] = []): number[][] {
  const factors = new Map(tilts.map((tilt) => [tilt.series, tilt.factors]));
  return data.groups.flatMap(({ name, start, end }) => {
    const own = weights.map((each) => tilted(each, factors.get(name)));
    const [from, to] = [start, end].map((row) => positionFrom(cells, row * weights.length));
    return Array.from(cells.subarray(from, to), (cell) => own[cell % weights.length]);
  });
}

/** One random level picks the candidate for all gaps that begin in the same row, so a path comes from one candidate. */
export function mix(
  data: Dataset,
  candidates: Draws[],
  weights: number[][],
  random: Random,
  { gathering = 0, tilts }: Pick<Decision, "gathering" | "tilts">,
): Draws {
  const { cells, count } = candidates[0];
  const { first } = runsOf(data, cells);
  const values = new Float64Array(cells.length * count);
  const levels = new Float64Array(data.rows);
  const own = seriesWeights(data, cells, weights, tilts);
  const lasts = own.map((each) => each.findLastIndex((weight) => weight > 0));
  const middles = candidates.map((draws, candidate) =>
    Float64Array.from(cells, (cell, position) => {
      const feature = data.features[cell % weights.length];
      // Whole numbers are not whole in z-scores.
      return own[position][candidate] > 0 && feature.kind !== "category"
        ? pointAt(draws, position, { ...feature, kind: "number" })
        : Number.NaN;
    }),
  );
  const point = Float64Array.from(cells, (_, position) =>
    middleOf(
      middles.map((each) => each[position]),
      own[position],
    ),
  );
  for (let draw = 0; draw < count; draw++) {
    for (let row = 0; row < data.rows; row++) levels[row] = random.uniform();
    for (let position = 0; position < cells.length; position++) {
      let chosen = 0;
      for (let left = levels[first[position]]; chosen < lasts[position] && left >= own[position][chosen]; chosen++) {
        left -= own[position][chosen];
      }
      const shift = gathering * (point[position] - middles[chosen][position]) || 0;
      values[position * count + draw] = candidates[chosen].values[position * count + draw] + shift;
    }
  }
  return { cells, count, values, point };
}

/** The candidates' own medians, averaged by weight. Where most of the weight is on one value, such as 0, it is that. */
function middleOf(middles: number[], weights: number[]): number {
  const weightOn = (value: number): number =>
    weights.reduce((sum, weight, at) => sum + (Math.abs(middles[at] - value) < 1e-9 ? weight : 0), 0);
  const shared = middles.find((value, at) => weights[at] > 0 && weightOn(value) > Math.max(weights[at], 0.5));
  return shared ?? middles.reduce((sum, value, at) => sum + (weights[at] > 0 ? weights[at] * value : 0), 0);
}
