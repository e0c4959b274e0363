/** The forward process on tensors, and a denoiser's loss as a function of the schedule. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../numeric/random.ts";
import { differentiate, mix, read, readAll } from "../tensor/index.ts";
import type { DenoiserObjective } from "./learned-schedule.ts";
import { alphaBars } from "./schedule.ts";
import { gradientByBeta } from "./schedule-objective.ts";

/** sqrt(alpha-bar) and sqrt(1 - alpha-bar) for each example, as [batch, 1, 1]. */
export interface NoiseLevels {
  signal: tf.Tensor;
  spread: tf.Tensor;
}

/** `steps` count from 1. The roots are taken in double precision, where a first beta of 1e-6 still tells. */
export function noiseLevels(betas: readonly number[], steps: readonly number[]): NoiseLevels {
  const bars = alphaBars(betas);
  const column = (of: (bar: number) => number): tf.Tensor =>
    tf.tensor(
      Float32Array.from(steps, (step) => of(bars[step])),
      [steps.length, 1, 1],
    );
  return { signal: column(Math.sqrt), spread: column((bar) => Math.sqrt(1 - bar)) };
}

/** x_t for `clean` and `noise` of [batch, any, any]. */
export function diffuse(clean: tf.Tensor, noise: tf.Tensor, { signal, spread }: NoiseLevels): tf.Tensor {
  return clean.mul(signal).add(noise.mul(spread));
}

/** The label of a network that predicts velocity (Salimans and Ho 2022, section 4). */
export function velocityOf(clean: tf.Tensor, noise: tf.Tensor, { signal, spread }: NoiseLevels): tf.Tensor {
  return noise.mul(signal).sub(clean.mul(spread));
}

/** The noise in a state, from its predicted velocity. */
export function noiseFromVelocity(state: tf.Tensor, velocity: tf.Tensor, alphaBar: number): tf.Tensor {
  return mix(Math.sqrt(1 - alphaBar), state, Math.sqrt(alphaBar), velocity);
}

/** `clean` with fresh noise, so that `alphaBar` of its variance is left. */
export function noisedTo(clean: tf.Tensor, alphaBar: number, random: Random): tf.Tensor {
  return mix(Math.sqrt(alphaBar), clean, 0, clean, { spread: Math.sqrt(1 - alphaBar), random });
}

/** `loss` must use the same batch and noise at every call. Its gradient reaches the betas through the network's inputs. */
export function denoiserObjective(
  steps: readonly number[],
  loss: (levels: NoiseLevels) => tf.Tensor,
): DenoiserObjective {
  return {
    value: async (betas) => (await read(() => loss(noiseLevels(betas, steps))))[0],
    async valueAndGradient(betas): Promise<{ value: number; gradient: number[] }> {
      const { value, bySignal, bySpread } = await readAll(() => {
        const levels = noiseLevels(betas, steps);
        const { value, gradients } = differentiate(() => loss(levels), [levels.signal, levels.spread]);
        return { value, bySignal: gradients[0], bySpread: gradients[1] };
      });
      const bars = alphaBars(betas);
      const byAlphaBar = new Float64Array(bars.length);
      steps.forEach((step, at) => {
        byAlphaBar[step] += bySignal[at] / (2 * Math.sqrt(bars[step])) - bySpread[at] / (2 * Math.sqrt(1 - bars[step]));
      });
      return { value: value[0], gradient: gradientByBeta(betas, byAlphaBar) };
    },
  };
}
