import * as tf from "@tensorflow/tfjs";
import { diffuse, type NoiseLevels } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { maskedMean, noise } from "../../../tensor/index.ts";
import type { NormalisedWindows } from "../common/windows.ts";
import type { Sizes, StatsNetwork } from "./network.ts";

export interface TrainingBatch extends NormalisedWindows {
  steps: number[];
}

/** L_obj (eq. 3) on the observed cells, in the data set's z-scores. The same `random` gives the same noise. */
export function denoisingLoss(
  network: StatsNetwork,
  { features, window, horizon }: Sizes,
  batch: TrainingBatch,
  levels: NoiseLevels,
  random: Random,
): tf.Tensor {
  const series = (values: Float32Array, length: number): tf.Tensor =>
    tf.tensor(values, [batch.steps.length, features, length]);
  const [history, target] = [series(batch.history, window), series(batch.target, horizon)];
  const noisy = diffuse(target, noise(target.shape, random.fork("target")), levels);
  const noisyHistory = diffuse(history, noise(history.shape, random.fork("history")), levels);
  const { clean } = network.denoise(noisy, noisyHistory, batch.steps, network.anchor(history));
  return maskedMean(clean.sub(target).mul(series(batch.scale, 1)).square(), series(batch.observed, horizon));
}
