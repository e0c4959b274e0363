/** Euler-Maruyama on the reverse SDE, with the paper's self-guidance. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { differentiate, type Layer, mix, noise } from "../../../tensor/index.ts";
import type { Rows } from "../../common/rows/batches.ts";
import { observedError, type PredictNoise } from "./networks.ts";
import { levelAt } from "./sde.ts";

/** A diffusion in some space, with the ways between that space and rows. In data space both do nothing. */
export interface Diffusion {
  size: number;
  predict: PredictNoise;
  encode: Layer;
  decode: Layer;
}

export interface Known {
  values: tf.Tensor;
  observed: tf.Tensor;
}

export type Forces = Record<"score" | "estimate" | "gradient" | "guidance", tf.Tensor>;

function lengths(rows: tf.Tensor): tf.Tensor {
  return rows.square().sum(1, true).sqrt();
}

/** With a strength of 0 no gradient is taken. Call it inside `tf.tidy`. */
export function forcesAt(diffusion: Diffusion, state: tf.Tensor, time: number, known: Known, strength: number): Forces {
  const { signal, spread } = levelAt(time);
  const kept: tf.Tensor[] = [];
  const error = (): tf.Tensor => {
    const score = diffusion.predict(state, [time]).mul(-1 / spread);
    // Tweedie's estimate, through which the gradient also reaches the score network.
    const estimate = mix(1 / signal, state, spread ** 2 / signal, score);
    kept.push(tf.keep(score), tf.keep(estimate));
    return observedError(known.values, known.observed, diffusion.decode(estimate)).mul(0.5);
  };
  try {
    if (strength === 0) error();
    const gradient = strength > 0 ? differentiate(error, [state]).gradients[0].neg() : tf.zerosLike(state);
    const [score, estimate] = kept.map((tensor) => tensor.clone());
    const guidance = gradient.div(lengths(gradient).add(1e-12)).mul(lengths(score).mul(strength));
    return { score, estimate, gradient, guidance };
  } finally {
    tf.dispose(kept);
  }
}

/** Without `random` no noise is added. A step is cut to a variance of 1, beyond which it would overshoot. */
export function stepDown(state: tf.Tensor, drift: tf.Tensor, from: number, to: number, random?: Random): tf.Tensor {
  const variance = Math.min(levelAt(from).beta * (from - to), 1);
  return mix(1 + variance / 2, state, variance, drift, random && { spread: Math.sqrt(variance), random });
}

export interface Steering {
  strength: number;
  /** Pastes the noised known cells into the state, which only data space allows. */
  replace: boolean;
}

/** The move from level `step` + 1 to `step`. */
export type Move = Forces & { step: number; before: tf.Tensor; state: tf.Tensor };

/** Runs down through ascending `times`. What it yields is valid until the next move is asked for. */
export function* reverseSde(
  diffusion: Diffusion,
  rows: Rows,
  times: number[],
  { strength, replace }: Steering,
  random: Random,
): Generator<Move> {
  const [values, observed] = [rows.values, rows.observed].map((grid) => tf.tensor(grid, rows.shape));
  let before = tf.tidy(() => noise([rows.shape[0], diffusion.size], random));
  try {
    for (let step = times.length - 2; step >= 0; step--) {
      const { state, ...forces } = tf.tidy(() => {
        const forces = forcesAt(diffusion, before, times[step + 1], { values, observed }, strength);
        const drift = forces.score.add(forces.guidance);
        const state = stepDown(before, drift, times[step + 1], times[step], step > 0 ? random : undefined);
        if (!replace) return { ...forces, state };
        const { signal, spread } = levelAt(times[step]);
        const pasted = mix(signal, values, 0, values, { spread, random });
        return { ...forces, state: state.add(pasted.sub(state).mul(observed)) };
      });
      try {
        yield { ...forces, step, before, state };
      } finally {
        tf.dispose([before, ...Object.values(forces)]);
        before = state;
      }
    }
  } finally {
    tf.dispose([before, values, observed]);
  }
}
