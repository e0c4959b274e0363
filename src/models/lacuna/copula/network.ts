/** The decoder's network, which gives corrections to the anchor, and its loss. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { activate, dense, dropout, type Parameters } from "../../../tensor/index.ts";
import type { Example } from "./examples.ts";
import type { Gap } from "./gaps.ts";
import { LEVELS, SCORES } from "./quantiles.ts";
import type { Decoder } from "./types.ts";

/** From [gaps, inputs]: what to add to the normal's quantiles, and to the log chances of all columns' categories. */
export type Network = (inputs: tf.Tensor) => { shifts: tf.Tensor; logits?: tf.Tensor };

/** The log chance of a category that a gap cannot have. */
const RULED_OUT = -30;
/** Brings a category's log loss to about the size of a number's CRPS. */
const CATEGORY_WEIGHT = 0.4;

export function foldName(fold: number): string {
  return `fold${fold}.`;
}

export function buildNetwork(
  store: Parameters,
  fold: number,
  { inputs, width }: Pick<Decoder, "inputs" | "width">,
  categories: number,
): Network {
  const name = foldName(fold);
  const first = dense(store, `${name}first`, inputs, width, { activation: "relu" });
  const second = dense(store, `${name}second`, width, width, { activation: "relu" });
  // Starting at zero makes the untrained model the anchor.
  const shifts = dense(store, `${name}shifts`, width, SCORES.length, { start: 0 });
  const logits = categories > 0 ? dense(store, `${name}logits`, width, categories, { start: 0 }) : undefined;
  return (x) => {
    const hidden = second(first(x));
    return { shifts: shifts(hidden), ...(logits && { logits: logits(hidden) }) };
  };
}

export function inputsOf(gaps: Gap[]): tf.Tensor {
  const size = gaps[0].inputs.length;
  const values = new Float32Array(gaps.length * size);
  for (let at = 0; at < gaps.length; at++) values.set(gaps[at].inputs, at * size);
  return tf.tensor(values, [gaps.length, size]);
}

/** Twice the mean pinball loss, weighted by the anchor's spread, which is the CRPS in z-scores. */
function pinballLoss(shifts: tf.Tensor, examples: Example[]): tf.Tensor {
  const [targets, weights, slopes] = [0, 1, 2].map(() => new Float32Array(shifts.size));
  examples.forEach(({ value, mean, spread, chances }, row) => {
    if (chances) return;
    for (let level = 0, at = row * SCORES.length; level < SCORES.length; level++, at++) {
      targets[at] = (value - mean) / spread - SCORES[level];
      weights[at] = (2 * spread) / shifts.size;
      slopes[at] = weights[at] * (LEVELS[level] - 1);
    }
  });
  const [target, weight, slope] = [targets, weights, slopes].map((values) => tf.tensor(values, shifts.shape));
  const miss = target.sub(shifts);
  return activate(miss, "relu").mul(weight).add(miss.mul(slope)).sum();
}

function categoryLoss(logits: tf.Tensor, examples: Example[], starts: number[]): tf.Tensor {
  const [priors, truths] = [new Float32Array(logits.size).fill(RULED_OUT), new Float32Array(logits.size)];
  examples.forEach(({ feature, value, chances }, row) => {
    if (!chances) return;
    const from = row * starts[starts.length - 1] + starts[feature];
    priors.set(
      chances.map((chance) => Math.max(Math.log(chance), RULED_OUT)),
      from,
    );
    truths[from + value] = -CATEGORY_WEIGHT / examples.length;
  });
  return tf
    .logSoftmax(logits.add(tf.tensor(priors, logits.shape)))
    .mul(tf.tensor(truths, logits.shape))
    .sum();
}

/** `starts` is from `categoryStarts`. */
export function lossOf(
  network: Network,
  examples: Example[],
  starts: number[],
  dropped?: { share: number; random: Random },
): tf.Tensor {
  const { shifts, logits } = network(dropout(inputsOf(examples), dropped?.share ?? 0, dropped?.random));
  const numbers = pinballLoss(shifts, examples);
  return logits ? numbers.add(categoryLoss(logits, examples, starts)) : numbers;
}
