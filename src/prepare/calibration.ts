/** Widens or narrows each cell's draws about their median, by factors fitted on cells the model never saw. */

import { BAND_SHARE, bandHolds, crpsOfSorted } from "../numeric/crps.ts";
import { createRandom, type Random } from "../numeric/random.ts";
import { clamp, mean, median, quantileOfSorted, range, sorted } from "../numeric/summary.ts";
import { thin } from "../numeric/thin.ts";
import { columnOf, type Dataset, spreadsOf } from "../table/dataset.ts";
import { type Draws, drawsAt } from "../table/draws.ts";

export interface Calibration {
  /** Per column, the right spread over the model's; 1 leaves it alone. */
  factors: number[];
  /** The factor of all columns together, which a column with few cells stays near. */
  pooled: number;
  /** The cells it was fitted on. */
  cells: number;
  /** The share of them inside the 90% bands, where that was measured. */
  coverage?: { before: number; after: number };
}

/** Logarithms of the factors tried: from 0.37 to 4.1, and on from there for as long as the draws are too narrow. */
const LOG_FACTORS = { first: -1, step: 0.08, usual: 31, most: 130 };
/** The share of CRPS worth giving up for a unit of coverage. Narrow bands mislead; wide ones only cost sharpness. */
const PRICE = { tooNarrow: 1, tooWide: 0.4, farTooWide: 3 };
/** Coverage beyond the target by more than this is far too wide. Ties among whole numbers can put it there. */
const TOLERATED_EXCESS = 0.02;
/** Ties keep coverage high however far a column of mostly zeros is narrowed, so narrowing it may cost only this share of CRPS. */
const MOST_COST_OF_NARROWING = 0.02;
/** How many cells' worth of weight a column gives the pooled factor, and the pooled factor gives 1. */
const PRIOR_CELLS = { column: 150, pooled: 15 };
const MOST_CELLS_PER_COLUMN = 1000;

/** What stretching must respect in a column. */
interface Support {
  low: number;
  high: number;
  whole: boolean;
}

/** Sums over cells, at each factor tried. */
interface Curve {
  cells: number;
  /** The cells whose truth is their column's median. */
  typical: number;
  crps: Float64Array;
  covered: Float64Array;
}

/** An end of the range is a wall when values pile up on it, and so is 0 for a column that is never negative. */
function supportOf(data: Dataset, feature: number): Support {
  const values = sorted(columnOf(data, feature));
  const [pile, last] = [Math.max(2, Math.floor(values.length / 50)), values.length - 1];
  const floor = values[0] >= 0 ? 0 : -Infinity;
  return {
    low: pile <= last && values[pile] === values[0] ? values[0] : floor,
    high: pile <= last && values[last - pile] === values[last] ? values[last] : Infinity,
    whole: data.features[feature].kind === "integer",
  };
}

function stretch(value: number, centre: number, factor: number, support: Support, dither: Random): number {
  const moved = centre + factor * (value - centre);
  // Rounding at random keeps whole numbers whole, where plain rounding would undo any mild factor.
  const rounded = support.whole && Number.isInteger(value) ? Math.floor(moved + dither.uniform()) : moved;
  return clamp(rounded, Math.min(support.low, value), Math.max(support.high, value));
}

/**
 * The median of a few draws is itself noisy, with about 1.5 / count of their variance, and stretching does not scale
 * that part. This gives the stretch that achieves `factor`, so that one calibration serves any number of draws.
 */
function stretchFor(factor: number, count: number): number {
  return Math.sqrt((factor ** 2 + 1.5 / count) / (1 + 1.5 / count));
}

/** Room for a factor of e beyond the one at which the draws' distance from their median matches the truths'. */
function logFactorsFor(truth: Dataset, draws: Draws, positions: number[][]): number[] {
  const needs = positions.map((own) => {
    let [missed, spread] = [0, 0];
    for (const position of thin(own, MOST_CELLS_PER_COLUMN)) {
      const values = drawsAt(draws, position);
      const centre = median(values);
      missed += Math.abs(truth.values[draws.cells[position]] - centre);
      spread += mean(values.map((value) => Math.abs(value - centre)));
    }
    return spread > 0 ? Math.log(missed / spread) + 1 : 0;
  });
  const { first, step, usual, most } = LOG_FACTORS;
  const count = clamp(Math.ceil((Math.max(...needs) - first) / step), usual, most);
  return range(count).map((at) => first + at * step);
}

function emptyCurve(steps: number): Curve {
  return {
    cells: 0,
    typical: 0,
    crps: new Float64Array(steps),
    covered: new Float64Array(steps),
  };
}

function bestLogFactor({ cells, typical, crps, covered }: Curve, target: number, logFactors: number[]): number {
  const least = Math.min(...crps);
  if (cells === 0 || !(least > 0)) return 0;
  const losses = logFactors.map((logFactor, step) => {
    const crushes = step < crps.indexOf(least) && crps[step] > (1 + MOST_COST_OF_NARROWING) * least;
    if (crushes && typical > cells / 2) return Infinity;
    const excess = covered[step] / cells - target;
    const miss = excess < 0 ? -excess * PRICE.tooNarrow : excess * PRICE.tooWide;
    const surcharge = Math.max(0, excess - TOLERATED_EXCESS) * PRICE.farTooWide;
    return crps[step] / least + miss + surcharge + 0.01 * Math.abs(logFactor);
  });
  // A soft minimum reads between the steps of the grid.
  const best = Math.min(...losses);
  const weights = losses.map((loss) => Math.exp((best - loss) / 0.003));
  return weights.reduce((sum, weight, step) => sum + weight * logFactors[step], 0) / weights.reduce((a, b) => a + b);
}

/** Fits on the drawn cells that have a value in `truth`. The factors hold for any number of draws. */
export function fitCalibration(truth: Dataset, draws: Draws): Calibration {
  const width = truth.features.length;
  const positions = truth.features.map((): number[] => []);
  draws.cells.forEach((cell, position) => {
    const scored = draws.count > 1 && truth.features[cell % width].kind !== "category";
    if (scored && !Number.isNaN(truth.values[cell])) positions[cell % width].push(position);
  });
  const spreads = spreadsOf(truth);
  const logFactors = logFactorsFor(truth, draws, positions);
  const dither = createRandom(0);
  const all = emptyCurve(logFactors.length);
  const stretched = new Float64Array(draws.count);
  const curves = positions.map((own, feature) => {
    const curve = emptyCurve(logFactors.length);
    const support = supportOf(truth, feature);
    const middle = median(columnOf(truth, feature));
    for (let i = 0; i < own.length; i += Math.ceil(own.length / MOST_CELLS_PER_COLUMN)) {
      const ascending = sorted(drawsAt(draws, own[i]));
      const centre = quantileOfSorted(ascending, 0.5);
      const value = truth.values[draws.cells[own[i]]];
      logFactors.forEach((logFactor, step) => {
        const factor = stretchFor(Math.exp(logFactor), draws.count);
        for (let k = 0; k < draws.count; k++) stretched[k] = stretch(ascending[k], centre, factor, support, dither);
        if (support.whole) stretched.sort();
        const crps = crpsOfSorted(stretched, value) / spreads[feature];
        const covered = Number(bandHolds(stretched, value));
        curve.crps[step] += crps;
        curve.covered[step] += covered;
        all.crps[step] += crps;
        all.covered[step] += covered;
      });
      for (const each of [curve, all]) {
        each.cells++;
        each.typical += Number(value === middle);
      }
    }
    return curve;
  });
  // Under 19 draws, even perfect ones hold the truth between their ends less than 90% of the time.
  const target = Math.min(BAND_SHARE, (draws.count - 1) / (draws.count + 1));
  const pooled = (bestLogFactor(all, target, logFactors) * all.cells) / (all.cells + PRIOR_CELLS.pooled);
  const factors = curves.map((curve, feature) => {
    if (truth.features[feature].kind === "category") return 1;
    const trust = curve.cells / (curve.cells + PRIOR_CELLS.column);
    return Math.exp(trust * bestLogFactor(curve, target, logFactors) + (1 - trust) * pooled);
  });
  return { factors, pooled: Math.exp(pooled), cells: all.cells };
}

/** Each draw keeps its side of each cell's median, so paths stay coherent. `data` holds the visible values. */
export function applyCalibration(calibration: Calibration, data: Dataset, draws: Draws): Draws {
  const supports = data.features.map((_, feature) => supportOf(data, feature));
  const values = draws.values.slice();
  const dither = createRandom(0);
  draws.cells.forEach((cell, position) => {
    const feature = cell % supports.length;
    const factor = stretchFor(calibration.factors[feature], draws.count);
    if (factor === 1 || data.features[feature].kind === "category") return;
    const centre = quantileOfSorted(sorted(drawsAt(draws, position)), 0.5);
    for (let at = position * draws.count; at < (position + 1) * draws.count; at++) {
      values[at] = stretch(values[at], centre, factor, supports[feature], dither);
    }
  });
  return { ...draws, values };
}
