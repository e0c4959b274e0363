/** Pulling an unconditional model towards known values while it samples. Tensors are [windows, rows, features]. */
import type * as tf from "@tensorflow/tfjs";
import type { Move } from "../../../diffusion/sampler.ts";
import { noisedTo } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { differentiate, mix } from "../../../tensor/index.ts";

export interface Known {
  values: tf.Tensor;
  /** 1 where a value is known. */
  mask: tf.Tensor;
}

export type Estimate = (state: tf.Tensor) => tf.Tensor;

function pasted(x: tf.Tensor, { values, mask }: Known): tf.Tensor {
  return x.add(values.sub(x).mul(mask));
}

/** The gradient, by the state, of the estimate's squared error on the known cells. */
export function misfitGradient(estimate: Estimate, state: tf.Tensor, { values, mask }: Known): tf.Tensor {
  const misfit = (): tf.Tensor => {
    const error = estimate(state).sub(values).mul(mask);
    return error.mul(error).sum();
  };
  return differentiate(misfit, [state]).gradients[0];
}

/** How often the state is corrected at a share of the schedule, and by what share of the step size. */
function effortAt(share: number): [rounds: number, size: number] {
  if (share > 0.9) return [3, 1];
  return share > 0.75 ? [2, 0.5] : [share >= 0.05 ? 1 : 0, 0.25];
}

export interface Correction {
  estimate: Estimate;
  /** The step's place in the schedule, from 1 down to 0. */
  share: number;
  /** 0 only pastes the known cells in. */
  stepSize: number;
  /** The weight of staying near the unguided step. */
  fluency: number;
}

/** Algorithm 2 as the authors' code runs it: signed steps on the next state, then the known cells, noised to match. */
export function correctedStep(
  { state, clean, weights, to }: Move<tf.Tensor>,
  known: Known,
  { estimate, share, stepSize, fluency }: Correction,
  random: Random,
): tf.Tensor {
  const centre = mix(weights.state, state, weights.clean, clean);
  let next = mix(1, centre, 0, centre, { spread: weights.sigma, random });
  const [rounds, size] = effortAt(share);
  for (let round = 0; round < rounds && stepSize > 0 && to.step > 0; round++) {
    const gradient = misfitGradient(estimate, next, known);
    const slope = mix(1, gradient, (2 * fluency) / (weights.sigma ** 2 || 1), next.sub(centre));
    next = mix(1, next, -size * stepSize, slope.sign());
  }
  return pasted(next, { ...known, values: noisedTo(known.values, to.alphaBar, random) });
}
