/**
 * The decoder's network. For a number it shifts each of the normal's quantiles, and draws it towards each guess. For a
 * category it corrects the log chances, and says how far to follow the votes. Untrained, it changes nothing.
 */
import { Perceptron } from "../../../tensor/perceptron.ts";
import { categoryStarts } from "./layout.ts";
import { blankShapes, LEVELS, SCORES } from "./quantiles.ts";
import type { Examples, Gaps, Layout, Shapes } from "./types.ts";

const QUANTILES = SCORES.length;
/** A guess's pull is straight in z, so that it can also draw one tail in. */
const TILTS = SCORES.map((score) => score / 2);
/** Brings a category's log loss to about the size of a number's CRPS. */
const CATEGORY_WEIGHT = 0.4;
const ROWS_AT_ONCE = 256;

/** Outputs: the shifts, a stretch, two pulls for each guess, the trust in a sample and in votes, and all columns' logits. */
export function sizesOf({ size, guesses }: Gaps, width: number, layout: Layout): number[] {
  return [size, width, width, QUANTILES + 3 + 2 * guesses + (categoryStarts(layout).at(-1) ?? 0)];
}

export class Network {
  readonly perceptron: Perceptron;
  private readonly starts: number[];
  private readonly outputs: number;
  private readonly own: Float64Array;

  constructor(sizes: number[], weights: Float32Array, layout: Layout, rows = ROWS_AT_ONCE) {
    this.perceptron = new Perceptron(sizes, weights, Math.max(rows, ROWS_AT_ONCE));
    this.starts = categoryStarts(layout);
    this.outputs = sizes[sizes.length - 1];
    this.own = new Float64Array(Math.max(QUANTILES, this.outputs));
  }

  load({ inputs, size }: Gaps, rows: ArrayLike<number>, from: number, to: number): void {
    const into = this.perceptron.inputs;
    for (let at = from; at < to; at++)
      into.set(inputs.subarray(rows[at] * size, (rows[at] + 1) * size), (at - from) * size);
  }

  /** Leaves one gap's quantiles (unsorted, in spreads from its mean) or chances in `own`. Returns its number of categories. */
  private read(gaps: Gaps, row: number, outputs: Float32Array, from: number): number {
    const { own, starts } = this;
    const { guesses, inputs, size, chances } = gaps;
    const feature = gaps.feature[row];
    const categories = starts[feature + 1] - starts[feature];
    const pulls = from + QUANTILES + 1;
    if (categories === 0) {
      let [shift, tilt] = [0, 0];
      for (let guess = 0; guess < guesses; guess++) {
        shift += (outputs[pulls + 2 * guess] * inputs[row * size + guess]) / 2;
        tilt += (outputs[pulls + 2 * guess + 1] * inputs[row * size + guess]) / 2;
      }
      const stretch = 1 + outputs[from + QUANTILES];
      for (let at = 0; at < QUANTILES; at++)
        own[at] = stretch * SCORES[at] + outputs[from + at] + shift + tilt * TILTS[at];
      for (let at = 0; gaps.sampled && at < QUANTILES; at++)
        own[at] += 2 * outputs[pulls + 2 * guesses] * inputs[row * size + guesses + at];
      return 0;
    }
    const [trust, base] = [pulls + 2 * guesses + 1, 2 * row * gaps.categories];
    let total = 0;
    for (let at = 0; at < categories; at++) {
      const logit = outputs[trust + 1 + starts[feature] + at] + outputs[trust] * chances[base + gaps.categories + at];
      own[at] = chances[base + at] * Math.exp(Math.max(Math.min(logit, 30), -30));
      total += own[at];
    }
    for (let at = 0; at < categories; at++) own[at] /= total;
    return categories;
  }

  /** The summed loss of the loaded rows: CRPS for numbers, and log loss for categories. `slopes` gets its gradient. */
  loss(
    examples: Examples,
    rows: ArrayLike<number>,
    from: number,
    to: number,
    outputs: Float32Array,
    slopes?: Float32Array,
  ): number {
    const { own } = this;
    const { guesses, inputs, size } = examples;
    let sum = 0;
    slopes?.fill(0);
    for (let at = from; at < to; at++) {
      const [row, first] = [rows[at], (at - from) * this.outputs];
      const categories = this.read(examples, row, outputs, first);
      const [value, pulls] = [examples.value[row], first + QUANTILES + 1];
      if (categories > 0) {
        sum -= CATEGORY_WEIGHT * Math.log(own[value] + 1e-9);
        const [trust, hints] = [pulls + 2 * guesses + 1, (2 * row + 1) * examples.categories];
        for (let category = 0; slopes && category < categories; category++) {
          const slope = (CATEGORY_WEIGHT * (own[category] - Number(category === value))) / (to - from);
          slopes[trust + 1 + this.starts[examples.feature[row]] + category] = slope;
          slopes[trust] += slope * examples.chances[hints + category];
        }
        continue;
      }
      const [target, weight] = [
        (value - examples.mean[row]) / examples.spread[row],
        (2 * examples.weight[row]) / QUANTILES,
      ];
      let [shift, tilt] = [0, 0];
      for (let level = 0; level < QUANTILES; level++) {
        const slope = weight * (Number(own[level] > target) - LEVELS[level]);
        sum += slope * (own[level] - target);
        shift += slope / (to - from);
        tilt += (slope * TILTS[level]) / (to - from);
        if (!slopes) continue;
        slopes[first + level] = slope / (to - from);
        if (examples.sampled)
          slopes[pulls + 2 * guesses] += 2 * slopes[first + level] * inputs[row * size + guesses + level];
      }
      if (!slopes) continue;
      slopes[first + QUANTILES] = 2 * tilt;
      for (let guess = 0; guess < guesses; guess++) {
        slopes[pulls + 2 * guess] = (shift * inputs[row * size + guess]) / 2;
        slopes[pulls + 2 * guess + 1] = (tilt * inputs[row * size + guess]) / 2;
      }
    }
    return sum;
  }

  /** Shows `take` the outputs for each run of the rows. */
  each(gaps: Gaps, rows: ArrayLike<number>, take: (from: number, to: number, outputs: Float32Array) => void): void {
    for (let from = 0; from < rows.length; from += ROWS_AT_ONCE) {
      const to = Math.min(from + ROWS_AT_ONCE, rows.length);
      this.load(gaps, rows, from, to);
      take(from, to, this.perceptron.run(to - from));
    }
  }

  /** Adds `share` of its answer for those rows. */
  addShapes(
    gaps: Gaps,
    rows: ArrayLike<number>,
    share = 1,
    shapes = blankShapes(rows.length, gaps.categories),
  ): Shapes {
    const { own } = this;
    this.each(gaps, rows, (from, to, outputs) => {
      for (let at = from; at < to; at++) {
        const [row, into] = [rows[at], at * shapes.stride];
        const categories = this.read(gaps, row, outputs, (at - from) * this.outputs);
        for (let category = 0; category < categories; category++)
          shapes.values[into + category] += share * own[category];
        if (categories > 0) continue;
        // They are nearly in order already.
        for (let level = 1; level < QUANTILES; level++) {
          const value = own[level];
          let place = level;
          for (; place > 0 && own[place - 1] > value; place--) own[place] = own[place - 1];
          own[place] = value;
        }
        for (let level = 0; level < QUANTILES; level++)
          shapes.values[into + level] += share * (gaps.mean[row] + gaps.spread[row] * own[level]);
      }
    });
    return shapes;
  }
}
