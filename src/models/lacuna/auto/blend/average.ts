/** The candidates' shapes for one column as one shape. */
import { decode, SCORES, shapeAt } from "../../copula/quantiles.ts";
import type { Shapes } from "../../copula/types.ts";
import { DONORS } from "./candidates.ts";
import type { BlendColumn } from "./types.ts";

const SAME = 1e-9;

/** `candidates` are in z-scores, and null where they have no weight. */
export function averaged(
  candidates: (Shapes | null)[],
  { weights, factor, piles }: Omit<BlendColumn, "forests">,
  isCategory: boolean,
): Shapes {
  const { stride, values: first } = candidates.find((shapes) => shapes) as Shapes;
  const values = new Float64Array(first.length);
  candidates.forEach((shapes, candidate) => {
    const weight = weights[candidate];
    if (shapes && weight > 0) for (let at = 0; at < values.length; at++) values[at] += weight * shapes.values[at];
  });
  const blend = { values, stride };
  const donors = candidates[DONORS];
  const before = new Float64Array(SCORES.length);
  for (let at = 0; !isCategory && at * stride < values.length; at++) {
    const own = shapeAt(blend, at).subarray(0, SCORES.length);
    if (factor !== 1) {
      before.set(own);
      for (let level = 0; level < SCORES.length; level++) own[level] = decode(before, factor * SCORES[level]);
    }
    if (!donors || piles.length === 0) continue;
    // An average would smear "no rain" into drizzle.
    for (let level = 0; level < SCORES.length; level++) {
      const given = donors.values[at * stride + level];
      for (const pile of piles) {
        if (Math.abs(given - pile) < SAME) own[level] = pile;
        else if (given > pile !== own[level] > pile) own[level] = given;
      }
    }
    own.sort();
  }
  return blend;
}
