/** The three ways down. `fresh` gives new process noise L w; noise estimates are of L w too, so nothing is inverted. */
import type * as tf from "@tensorflow/tfjs";
import type { Move } from "../../../diffusion/sampler.ts";
import { alphaBarAt, rateAt } from "../../../diffusion/sde.ts";
import { mix } from "../../../tensor/index.ts";
import { spreadOf, timeAt } from "./levels.ts";

export type PredictNoise = (state: tf.Tensor, alphaBar: number) => tf.Tensor;

/** Sigma times the score, from the move's own estimate. */
function driftOf({ state, clean, from: { alphaBar } }: Move<tf.Tensor>): tf.Tensor {
  const variance = spreadOf(alphaBar) ** 2;
  return mix(-1 / variance, state, Math.sqrt(alphaBar) / variance, clean);
}

/** Algorithm 2. The paper prints beta for the fresh noise's factor; only its root keeps the covariance. */
export function ancestralMove({ state, clean, from, to, weights }: Move<tf.Tensor>, fresh: () => tf.Tensor): tf.Tensor {
  const centre = mix(weights.state, state, weights.clean, clean);
  return to.step === 0 ? centre : mix(1, centre, Math.sqrt(1 - from.alphaBar / to.alphaBar), fresh());
}

/** An Euler-Maruyama step of the reverse SDE. */
export function eulerMove(move: Move<tf.Tensor>, fresh: () => tf.Tensor): tf.Tensor {
  if (move.to.step === 0) return move.clean.clone();
  const s = timeAt(move.from.alphaBar);
  const added = (s - timeAt(move.to.alphaBar)) * rateAt(s);
  return mix(1, mix(1 + added / 2, move.state, added, driftOf(move)), Math.sqrt(added), fresh());
}

/** A fourth-order Runge-Kutta step of the probability flow. The score has no limit at s = 0, so the estimate ends it. */
export function rungeKuttaMove(move: Move<tf.Tensor>, predict: PredictNoise): tf.Tensor {
  const { state, clean, from, to } = move;
  if (to.step === 0) return clean.clone();
  const start = timeAt(from.alphaBar);
  const stride = timeAt(to.alphaBar) - start;
  const slopes = [mix(-rateAt(start) / 2, state, -rateAt(start) / 2, driftOf(move))];
  for (const share of [0.5, 0.5, 1]) {
    const s = start + share * stride;
    const trial = mix(1, state, share * stride, slopes[slopes.length - 1]);
    slopes.push(mix(-rateAt(s) / 2, trial, rateAt(s) / 2 / spreadOf(alphaBarAt(s)), predict(trial, alphaBarAt(s))));
  }
  return slopes.reduce((sum, slope, at) => mix(1, sum, (stride * [1, 2, 2, 1][at]) / 6, slope), state);
}
