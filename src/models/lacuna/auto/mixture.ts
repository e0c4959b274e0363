/** Draws from a mixture of candidates. */
import { runsOf } from "../../../audit/bootstrap.ts";
import type { Random } from "../../../numeric/random.ts";
import type { Dataset } from "../../../table/dataset.ts";
import type { Draws } from "../../../table/draws.ts";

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
  return { cells, count, values };
}
