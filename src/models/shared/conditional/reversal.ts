import * as tf from "@tensorflow/tfjs";
import type { Level } from "../../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { perDraw, type Reversal } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { mix } from "../../../tensor/index.ts";
import type { Network, Pass } from "./network.ts";
import type { DenoiserSettings } from "./settings.ts";
import type { TimedWindows } from "./windows.ts";

export interface OpenDenoiser {
  network: Network;
  settings: DenoiserSettings;
  /** The schedule it was trained on. */
  betas: number[];
}

export interface Conditioned {
  reversal: Reversal;
  /** The predicted noise for a state [windows x draws, rows, features]. */
  predictNoise(state: tf.Tensor, level: Level, pass?: Pass): tf.Tensor;
  dispose(): void;
}

/** The least bound on a clean estimate, in z-scores. */
const LEAST_LIMIT = 6;

export function cleanLimit({ values }: TimedWindows): number {
  return values.reduce((most, value) => Math.max(most, 1.5 * Math.abs(value)), LEAST_LIMIT);
}

/** What does not change between steps, for each draw: the known values, 1 in the gaps, then the side information. */
export function heldFor(network: Pick<Network, "side">, windows: TimedWindows, draws: number): tf.Tensor[] {
  return tf.tidy(() => {
    const [values, visible] = [windows.values, windows.observed].map((grid) => tf.tensor(grid, windows.shape));
    const known = values.mul(visible);
    return [known, tf.sub(1, visible), ...network.side(visible, windows.times, known)].map((x) => perDraw(x, draws));
  });
}

/** Conditions the network on all that the windows hold. */
export function condition(
  { network, settings, betas }: OpenDenoiser,
  windows: TimedWindows,
  draws: number,
  random: Random,
): Conditioned {
  const trainedBars = alphaBars(betas);
  const held = heldFor(network, windows, draws);
  const [known, unknown, ...side] = held;

  function predictNoise(state: tf.Tensor, { alphaBar }: Level, pass?: Pass): tf.Tensor {
    const [signal, spread] = [Math.sqrt(alphaBar), Math.sqrt(1 - alphaBar)];
    const gaps = state.mul(unknown);
    const pasted = (): tf.Tensor => gaps.add(mix(signal, known, 0, known, { spread, random }).mul(tf.sub(1, unknown)));
    const inputs = settings.conditional === false ? [pasted()] : [known, gaps];
    const output = network.output(inputs, [nearestStep(trainedBars, alphaBar)], side, pass);
    return settings.output === "noise" ? output : mix(spread, state, signal, output);
  }

  return {
    reversal: {
      shape: known.shape,
      denoiser: { predicts: "noise", predict: predictNoise },
      betas,
      sampler: settings.sampler,
      steps: settings.sampleSteps,
      spacing: "quadratic",
      limit: cleanLimit(windows),
    },
    predictNoise,
    dispose: () => tf.dispose(held),
  };
}
