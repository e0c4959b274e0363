/** What is left to decide for a column once its candidates have weights: its piles of equal values, and its spread. */
import type { Random } from "../../../../numeric/random.ts";
import { clamp, mean, quantileOfSorted, sorted } from "../../../../numeric/summary.ts";
import { encode, shapeAt } from "../../copula/quantiles.ts";
import { averaged } from "./average.ts";
import { DONORS } from "./candidates.ts";
import type { BlendColumn } from "./types.ts";
import { lossesOf, type Test } from "./weights.ts";

/** The share of a column that makes a pile, and the score that keeping piles may cost. */
const PILE = { share: 0.1, cost: 1.03 };
const BAND_SCORE = 1.645;
const PRIOR_CELLS = 400;
const FACTORS = { least: 0.65, most: 1.4 };

/** Whole numbers are rounded later, so only a pile at an end counts for them. */
export function pilesOf(test: Test, weights: number[]): number[] {
  if (test.categories > 0 || !test.shapes[DONORS] || weights[0] === 1) return [];
  const values = sorted(test.truth);
  const run = Math.ceil(PILE.share * values.length);
  const piles = [...new Set(values.filter((value, at) => value === values[at + run]))].filter(
    (value) => test.step === 0 || value === values[0] || value === values[values.length - 1],
  );
  const scoreWith = (own: number[]): number =>
    mean(lossesOf(test, averaged(test.shapes, { weights, factor: 1, piles: own }, false)));
  return piles.length > 0 && scoreWith(piles) < PILE.cost * scoreWith([]) ? piles : [];
}

/**
 * How far out each truth stands in its shape, as a z-score. One that ties with a run of quantiles may stand anywhere in it,
 * yet a band holds it as soon as it touches the run; it is put between the two.
 */
function standingsOf(test: Test, column: Omit<BlendColumn, "forests">, random: Random): Float64Array {
  const shapes = averaged(test.shapes, column, false);
  return test.truth.map((value, at) => {
    const [low, high] = [-1, 1].map((side) => encode(shapeAt(shapes, at), value + side * (test.step / 2 + 1e-9)));
    const nearest = Math.abs(clamp(0, low, high));
    for (let tries = 0; tries < 20 && high - low > 0.2; tries++) {
      const z = random.normal();
      if (z >= low && z <= high) return (Math.abs(z) + 2 * nearest) / 3;
    }
    return nearest;
  });
}

/** Per column, what makes its 90% bands hold 90%, held near what the others need. */
export function factorsOf(tests: (Test | null)[], columns: Omit<BlendColumn, "forests">[], random: Random): number[] {
  const standings = tests.map((test, at) =>
    test && test.categories === 0 ? [...standingsOf(test, columns[at], random)] : [],
  );
  const towards = (own: number[], prior: number): number => {
    const trust = own.length / (own.length + PRIOR_CELLS);
    const needed = clamp(quantileOfSorted(sorted(own), 0.9) / BAND_SCORE, FACTORS.least, FACTORS.most);
    return own.length > 0 ? trust * needed + (1 - trust) * prior : prior;
  };
  const pooled = towards(standings.flat(), 1);
  return standings.map((own) => (own.length > 0 ? towards(own, pooled) : 1));
}
