import * as tf from "@tensorflow/tfjs";
import { diffuse, type NoiseLevels, velocityOf } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { maskedMean, noise } from "../../../tensor/index.ts";
import type { TrainingBatch } from "./examples.ts";
import type { Network } from "./network.ts";
import type { DenoiserSettings } from "./settings.ts";

/** The squared error of the network's output on the target cells. The same `random` gives the same noise. */
export function denoisingLoss(
  network: Network,
  { conditional = true, output }: DenoiserSettings,
  batch: TrainingBatch,
  levels: NoiseLevels,
  random: Random,
): tf.Tensor {
  const [values, observed, visible] = [batch.values, batch.observed, batch.visible].map((grid) =>
    tf.tensor(grid, batch.shape),
  );
  const clean = values.mul(observed);
  const added = noise(batch.shape, random.fork("noise"));
  const noisy = diffuse(clean, added, levels);
  const known = clean.mul(visible);
  const inputs = conditional ? [known, noisy.mul(tf.sub(1, visible))] : [noisy];
  const predicted = network.output(inputs, batch.steps, network.side(visible, batch.times, known), {
    random: random.fork("dropout"),
  });
  const wanted = output === "noise" ? added : velocityOf(clean, added, levels);
  return maskedMean(predicted.sub(wanted).square(), observed.sub(visible));
}
