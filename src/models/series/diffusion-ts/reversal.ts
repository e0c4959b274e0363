import * as tf from "@tensorflow/tfjs";
import { cleanLimit, type Level } from "../../../diffusion/sampler.ts";
import { alphaBars, nearestStep } from "../../../diffusion/schedule.ts";
import { type HeldReversal, perDraw, type Reversal } from "../../../diffusion/tensor-space.ts";
import type { WindowBatch } from "../../../table/windows.ts";
import { samplingOf } from "../../common/settings/sampler.ts";
import { correctedStep, type Estimate } from "./guidance.ts";
import type { DiffusionTsNetwork } from "./network.ts";
import type { DiffusionTsSettings, DiffusionTsState } from "./types.ts";

export interface OpenDiffusionTs extends Omit<DiffusionTsState, "checkpoint"> {
  network: DiffusionTsNetwork;
  settings: DiffusionTsSettings;
}

/** The reverse process for windows in the network's scale, guided by whatever values they hold. */
export function guide(
  { network, settings, betas, scaling, rows, features, windowScales }: OpenDiffusionTs,
  windows: WindowBatch,
  draws: number,
): HeldReversal {
  const trainedBars = alphaBars(betas);
  const limit = 2 * cleanLimit(windows.values.map((value, cell) => value * windows.observed[cell]));
  const held = tf.tidy(() => [
    ...[windows.values, windows.observed].map((grid) => perDraw(tf.tensor(grid).reshape([-1, rows, features]), draws)),
    tf.tensor(windowScales ? [-limit] : scaling.low),
    tf.tensor(windowScales ? [limit] : scaling.high),
  ]);
  const [values, mask, low, high] = held;
  const stepOf = ({ alphaBar }: Level): number => nearestStep(trainedBars, alphaBar);
  const estimateAt =
    (level: Level): Estimate =>
    (state) =>
      network(state, [stepOf(level)]).clean;

  const reversal: Reversal = {
    shape: values.shape,
    denoiser: { predicts: "clean", predict: (state, level) => estimateAt(level)(state).maximum(low).minimum(high) },
    betas,
    ...samplingOf(settings),
  };
  if (windows.observed.includes(1)) {
    const { guidance: stepSize, fluency } = settings;
    reversal.steps = settings.guidedSteps;
    reversal.advance = (move, random): tf.Tensor => {
      const share = stepOf(move.from) / betas.length;
      return correctedStep(move, { values, mask }, { estimate: estimateAt(move.to), share, stepSize, fluency }, random);
    };
  }
  return { reversal, dispose: () => tf.dispose(held) };
}
