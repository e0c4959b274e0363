import * as tf from "@tensorflow/tfjs";
import { cleanLimit, type Level } from "../../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { noisedTo, noiseFromVelocity } from "../../../diffusion/tensor-forward.ts";
import { type HeldReversal, perDraw } from "../../../diffusion/tensor-space.ts";
import type { Random } from "../../../numeric/random.ts";
import { samplingOf } from "../settings/sampler.ts";
import type { Network, Pass } from "./network.ts";
import type { DenoiserSettings } from "./settings.ts";
import type { TimedWindows } from "./windows.ts";

export interface OpenDenoiser {
  network: Network;
  settings: DenoiserSettings;
  /** The schedule it was trained on. */
  betas: number[];
}

export interface Conditioned extends HeldReversal {
  /** The predicted noise for a state [windows x draws, rows, features]. */
  predictNoise(state: tf.Tensor, level: Level, pass?: Pass): tf.Tensor;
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
    const gaps = state.mul(unknown);
    const pasted = (): tf.Tensor => gaps.add(noisedTo(known, alphaBar, random).mul(tf.sub(1, unknown)));
    const inputs = settings.conditional === false ? [pasted()] : [known, gaps];
    const output = network.output(inputs, [nearestStep(trainedBars, alphaBar)], side, pass);
    return settings.output === "noise" ? output : noiseFromVelocity(state, output, alphaBar);
  }

  return {
    reversal: {
      shape: known.shape,
      denoiser: { predicts: "noise", predict: predictNoise },
      betas,
      ...samplingOf(settings),
      spacing: "quadratic",
      limit: cleanLimit(windows.values),
    },
    predictNoise,
    dispose: () => tf.dispose(held),
  };
}
