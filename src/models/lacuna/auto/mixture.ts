/** Draws from a mixture of candidates. */
import { runsOf } from "../../../audit/bootstrap.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset, Feature } from "../../../table/dataset.ts";
import { type Draws, pointAt } from "../../../table/draws.ts";

/**
 * Each draw picks its candidate afresh, so draws are independent. Gaps that begin in the same row share the random
 * number that picks, so a path comes from one candidate, and so does a row as far as its columns' weights agree.
 */
export function mix(data: Dataset, candidates: Draws[], weights: number[][], random: Random): Draws {
  const { cells, count } = candidates[0];
  const { first } = runsOf(data, cells);
  const values = new Float64Array(cells.length * count);
  const levels = new Float64Array(data.rows);
  const lasts = weights.map((own) => own.findLastIndex((weight) => weight > 0));
  for (let draw = 0; draw < count; draw++) {
    for (let row = 0; row < data.rows; row++) levels[row] = random.uniform();
    cells.forEach((cell, position) => {
      const feature = cell % weights.length;
      let chosen = 0;
      for (let left = levels[first[position]]; chosen < lasts[feature] && left >= weights[feature][chosen]; chosen++) {
        left -= weights[feature][chosen];
      }
      values[position * count + draw] = candidates[chosen].values[position * count + draw];
    });
  }
  const point = Float64Array.from(cells, (cell, position) =>
    middleOf(candidates, weights[cell % weights.length], position, data.features[cell % weights.length]),
  );
  return { cells, count, values, point };
}

/** The candidates' own medians, averaged by weight. Where most of the weight is on one value, such as 0, it is that. */
function middleOf(candidates: Draws[], weights: number[], position: number, feature: Feature): number {
  if (feature.kind === "category") return Number.NaN;
  // Whole numbers are not whole in z-scores.
  const middles = candidates.map((draws, at) =>
    weights[at] > 0 ? pointAt(draws, position, { ...feature, kind: "number" }) : 0,
  );
  const weightOn = (value: number): number =>
    weights.reduce((sum, weight, at) => sum + (Math.abs(middles[at] - value) < 1e-9 ? weight : 0), 0);
  const shared = middles.find((value, at) => weights[at] > 0 && weightOn(value) > Math.max(weights[at], 0.5));
  return shared ?? middles.reduce((sum, value, at) => sum + weights[at] * value, 0);
}
