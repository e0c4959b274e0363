import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import type { WindowBatch } from "../../../table/windows.ts";
import { type Gaussian, gaussianKl, reparameterise } from "../../../tensor/gaussians.ts";
import { maskedMean } from "../../../tensor/index.ts";
import type { Network, Sizes } from "./network.ts";
import { damaged, joined } from "./views.ts";

/** The divergence from a standard normal, for each token. The paper's Eq. 9 has the opposite sign. */
export function compactness(tokens: Gaussian): tf.Tensor {
  return gaussianKl(tokens).sum(-1);
}

/** Eq. 11, but averaged over the width as in the authors' code. */
export function inconsistency(mean: tf.Tensor, secondMean: tf.Tensor): tf.Tensor {
  const shift = mean.sub(secondMean);
  return shift.mul(shift).mean();
}

/**
 * The weight rises as in Laine and Aila (2017). At full weight from the start, the tokens stop depending on the history
 * before the head has learned to read them: constant tokens are perfectly consistent.
 */
function consistencyWeightAt(step: number, { consistencyWeight, consistencyRamp, trainSteps }: Sizes): number {
  const rising = consistencyRamp * trainSteps;
  return step >= rising ? consistencyWeight : consistencyWeight * Math.exp(-5 * (1 - step / rising) ** 2);
}

export function cribLoss(
  network: Network,
  sizes: Sizes,
  histories: WindowBatch,
  futures: WindowBatch,
  random: Random,
  step: number,
): Record<"loss" | "forecast" | "compactness", tf.Tensor> & { consistency?: tf.Tensor } {
  const { features, horizon, extraGaps, jitter } = sizes;
  const views = sizes.consistency ? [histories, damaged(histories, extraGaps, jitter, random)] : [histories];
  const encoded = network.encode(joined(views), { random });
  const [mean, secondMean] = sizes.consistency ? tf.split(encoded.mean, 2) : [encoded.mean];
  const tokens = network.bottleneck(mean);
  const [target, observed] = [futures.values, futures.observed].map((cells) =>
    tf.tensor(cells, [mean.shape[0], horizon, features]).transpose([0, 2, 1]),
  );
  const error = network.predict(reparameterise(tokens, random), encoded).sub(target);
  const terms = {
    forecast: maskedMean(sizes.predLoss === "mae" ? error.abs() : error.mul(error), observed),
    compactness: compactness(tokens).mean(),
  };
  const loss = terms.forecast.add(terms.compactness.mul(sizes.klWeight));
  if (!secondMean) return { loss, ...terms };
  const consistency = inconsistency(mean, secondMean);
  return { loss: loss.add(consistency.mul(consistencyWeightAt(step, sizes))), ...terms, consistency };
}
