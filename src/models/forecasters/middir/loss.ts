import * as tf from "@tensorflow/tfjs";
import { diffuse, noiseLevels, velocityOf } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { maskedMean, noise } from "../../../tensor/index.ts";
import type { NormalisedWindows } from "../common/windows.ts";
import type { MiddirNetwork } from "./network.ts";

/** On the observed cells, in each window's own scale. Retrieval plays no part. */
export function denoisingLoss(network: MiddirNetwork, windows: NormalisedWindows, random: Random): tf.Tensor {
  const { shape, settings, betas } = network;
  const series = range(windows.scale.length);
  const [target, observed] = [windows.target, windows.observed].map((values) =>
    tf.tensor(values, [series.length, 1, shape.horizon]),
  );
  const steps = series.map(() => 1 + random.integer(betas.length));
  const dropped = tf.tensor(series.map(() => [Number(random.uniform() < settings.conditionDropout)]));
  const keys = network.encode(windows.history).mul(tf.sub(1, dropped)).add(dropped.mul(network.nullKey));
  const [added, levels] = [noise(target.shape, random), noiseLevels(betas, steps)];
  const label = settings.output === "noise" ? added : velocityOf(target, added, levels);
  return maskedMean(
    network
      .denoise(diffuse(target, added, levels), steps, keys)
      .sub(label)
      .square(),
    observed,
  );
}
