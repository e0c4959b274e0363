/** The average of the candidates' shapes that scores best on held-out cells, for each column. */
import { deviation, mean, range } from "../../../../numeric/summary.ts";
import { LEVELS } from "../../copula/quantiles.ts";
import type { Shapes } from "../../copula/types.ts";
import { normalised } from "../weights.ts";

/** One column's held-out cells, in z-scores. A candidate that cannot answer for it is null. */
export interface Test {
  truth: Float64Array;
  categories: number;
  /** What lies between its whole numbers, or 0. */
  step: number;
  /** Whether the file has gaps in this column. Elsewhere a learner gains by reading which cells are missing, to no use. */
  gappy: boolean;
  shapes: (Shapes | null)[];
}

const STEPS = 14;
const LEAST_START = 0.03;
const RATE = 16;
/** Cells' worth of weight that a column gives to what suits the others. */
const PRIOR_CELLS = 1.5;
/** Lighter candidates are dropped, which saves keeping and asking them. */
const LEAST_WEIGHT = 0.05;
/** Gains over the Gaussian, in standard errors, from which they begin to be believed, and are believed in full. */
/** The cells' worth of score that the weights gain by being chosen on the test, and the Gaussian loses by its smaller fit. */
const HEAD_START = 5;
const SURE = { from: 2, to: 4 };

/** Each cell's CRPS, or half its Brier score. `slopes` is left with that score's slope at each entry of the shapes. */
export function lossesOf(
  { truth, categories, step }: Test,
  { values, stride }: Shapes,
  slopes?: Float64Array,
): Float64Array {
  return truth.map((value, cell) => {
    let sum = 0;
    for (let entry = 0, at = cell * stride; entry < (categories || LEVELS.length); entry++, at++) {
      const miss = values[at] - (categories ? Number(entry === value) : value);
      // A whole number's quantile is rounded in the end, so a near miss is no miss.
      const above = step > 0 ? Math.min(Math.max(miss / step + 0.5, 0), 1) : Number(miss > 0);
      const slope = categories ? miss : (2 * (above - LEVELS[entry])) / LEVELS.length;
      const rounded = step > 0 ? step * Math.round(miss / step) : miss;
      sum += categories ? (miss * miss) / 2 : (2 * (Number(miss > 0) - LEVELS[entry]) * rounded) / LEVELS.length;
      if (slopes) slopes[at] = slope;
    }
    return sum;
  });
}

function mixed({ shapes }: Test, weights: number[]): Shapes {
  const { values: first, stride } = shapes[0] as Shapes;
  const values = new Float64Array(first.length);
  shapes.forEach((own, candidate) => {
    if (own) for (let at = 0; at < values.length; at++) values[at] += weights[candidate] * own.values[at];
  });
  return { values, stride };
}

/** The slope of the logarithm of the score by each weight. */
function slopesOf(test: Test, weights: number[]): number[] {
  const blend = mixed(test, weights);
  const slopes = new Float64Array(blend.values.length);
  const total = lossesOf(test, blend, slopes).reduce((a, b) => a + b) + 1e-9;
  return test.shapes.map((own) => {
    let sum = 0;
    if (own) for (let at = 0; at < slopes.length; at++) sum += slopes[at] * (own.values[at] - blend.values[at]);
    return sum / total;
  });
}

/** Exponentiated gradient. A `pull` of 1 would hold it at the start. */
function descend(start: number[], pull: number, slopesAt: (weights: number[]) => number[]): number[] {
  let weights = start;
  for (let step = 0; step < STEPS; step++) {
    const slopes = slopesAt(weights);
    const moves = slopes.map((slope) => Math.max(Math.min(-RATE * slope, 1), -1));
    weights = normalised(weights.map((weight, at) => weight ** (1 - pull) * start[at] ** pull * Math.exp(moves[at])));
  }
  return weights;
}

function sureness(gains: Float64Array): number {
  const errors = ((mean(gains) - HEAD_START / gains.length) / deviation(gains)) * Math.sqrt(gains.length) || 0;
  return Math.min(Math.max((errors - SURE.from) / (SURE.to - SURE.from), 0), 1);
}

/**
 * Per column; the first candidate is the Gaussian, which a column with no test keeps. So does a small file on which the rest
 * merely tie with it, since they would shrink every effect and widen every pooled interval.
 */
export function blendWeights(tests: (Test | null)[], size: number): number[][] {
  const gaussian = range(size).map((at) => Number(at === 0));
  const pooled = [false, true].map((isCategory) => {
    const peers = tests.filter((test): test is Test => test !== null && test.categories > 0 === isCategory);
    if (peers.length === 0) return gaussian;
    const few = peers
      .map((test) => ({ ...test, truth: test.truth.subarray(0, 3000 / peers.length + 20) }))
      .map((test) => ({
        ...test,
        shapes: test.shapes.map(
          (own) => own && { ...own, values: own.values.subarray(0, test.truth.length * own.stride) },
        ),
      }));
    return descend(normalised(peers[0].shapes.map((own) => Number(own !== null))), 0.02, (weights) => {
      const all = few.map((test) => slopesOf(test, weights));
      return weights.map((_, at) => mean(all.map((slopes) => slopes[at])));
    });
  });
  const own = tests.map((test) => {
    if (!test) return { weights: gaussian, gains: new Float64Array() };
    // A column unlike the others must still be able to reach a candidate that they scorn.
    const start = normalised(
      pooled[Number(test.categories > 0)].map((weight, at) => weight + (test.shapes[at] ? LEAST_START : 0)),
    );
    const pull = Math.min((RATE * PRIOR_CELLS) / test.truth.length, 1);
    const weights = descend(start, pull, (now) => slopesOf(test, now));
    const [before, after] = [gaussian, weights].map((each) => lossesOf(test, mixed(test, each)));
    const usual = mean(before) || 1;
    return { weights, gains: before.map((loss, cell) => (loss - after[cell]) / usual) };
  });
  const counts = (at: number): boolean => tests[at]?.gappy || !tests.some((test) => test?.gappy);
  const overall = sureness(Float64Array.from(own.flatMap(({ gains }, at) => (counts(at) ? [...gains] : []))));
  return own.map(({ weights, gains }) => {
    const trust = Math.max(overall, sureness(gains));
    const held = weights.map((weight, at) => trust * weight + (1 - trust) * gaussian[at]);
    return normalised(held.map((weight) => (weight < LEAST_WEIGHT ? 0 : weight)));
  });
}
