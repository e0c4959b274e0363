import * as tf from "@tensorflow/tfjs";
import type { Level } from "../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../diffusion/schedule.ts";
import { perDraw, type Reversal } from "../../diffusion/tensor-space.ts";
import type { Random } from "../../numeric/random.ts";
import { mix } from "../../tensor/index.ts";
import type { CsdiSettings } from "./index.ts";
import type { CsdiNetwork, Pass } from "./network.ts";
import type { TimedWindows } from "./windows.ts";

export interface OpenCsdi {
  network: CsdiNetwork;
  settings: CsdiSettings;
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

/** Conditions the network on all that the windows hold. What does not change between steps is computed here, once. */
export function condition(
  { network, settings, betas }: OpenCsdi,
  windows: TimedWindows,
  draws: number,
  random: Random,
): Conditioned {
  const trainedBars = alphaBars(betas);
  const held = tf.tidy(() => {
    const [values, visible] = [windows.values, windows.observed].map((grid) => tf.tensor(grid, windows.shape));
    return [values.mul(visible), tf.sub(1, visible), ...network.side(visible, windows.times)].map((x) =>
      perDraw(x, draws),
    );
  });
  const [known, unknown, ...side] = held;

  function predictNoise(state: tf.Tensor, { alphaBar }: Level, pass?: Pass): tf.Tensor {
    const [signal, spread] = [Math.sqrt(alphaBar), Math.sqrt(1 - alphaBar)];
    const gaps = state.mul(unknown);
    const pasted = (): tf.Tensor => gaps.add(mix(signal, known, 0, known, { spread, random }).mul(tf.sub(1, unknown)));
    const inputs = settings.conditional ? [known, gaps] : [pasted()];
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
      limit: windows.values.reduce((most, value) => Math.max(most, 1.5 * Math.abs(value)), LEAST_LIMIT),
    },
    predictNoise,
    dispose: () => tf.dispose(held),
  };
}
