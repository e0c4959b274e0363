import * as tf from "@tensorflow/tfjs";
import { diffuse, noiseLevels } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { logDensity, logMeanExp, reparameterise } from "../../../tensor/gaussians.ts";
import { maskedMean, noise } from "../../../tensor/index.ts";
import { untaped } from "../../../tensor/ops/untaped.ts";
import type { NormalisedWindows } from "../common/windows.ts";
import { coupledBetas } from "./coupling.ts";
import { jump } from "./energy.ts";
import type { LatentGroup, Network, Sizes } from "./network.ts";

/** Eq. 12 to 14, estimated across the batch at each position of the latent map. */
export function totalCorrelation({ mean, logSpread, drawn }: LatentGroup): tf.Tensor {
  const [batch, factors] = [drawn.shape[0], drawn.shape[drawn.rank - 1]];
  const sources = [batch, 1, -1];
  // [source, example, positions x factors]
  const densities = logDensity(drawn.reshape([1, batch, -1]), {
    mean: mean.reshape(sources),
    logSpread: logSpread.reshape(sources),
  }).reshape([batch, -1, factors]);
  return logMeanExp(densities.sum(2), 0).sub(logMeanExp(densities, 0).sum(1)).mean();
}

/** Denoising score matching. `weights` is 1 - alpha-bar where the clean target is known, and 0 elsewhere. */
export function scoreMatching(clean: tf.Tensor, corrected: tf.Tensor, weights: tf.Tensor): tf.Tensor {
  const error = clean.sub(corrected);
  return error.mul(error).mul(weights).sum().div(clean.shape[0]);
}

export function d3vaeLoss(
  network: Network,
  sizes: Sizes,
  batch: NormalisedWindows,
  random: Random,
): Record<"loss" | "likelihood" | "score matching" | "total correlation" | "squared error", tf.Tensor> {
  const { features, window, horizon } = sizes;
  const count = batch.scale.length / features;
  const betas = coupledBetas(sizes);
  const steps = Array.from({ length: count }, () => 1 + random.integer(sizes.steps));
  const noised = (clean: tf.Tensor, schedule: number[]): tf.Tensor =>
    sizes.coupledDiffusion ? diffuse(clean, noise(clean.shape, random), noiseLevels(schedule, steps)) : clean;
  const [clean, observed] = [batch.target, batch.observed].map((cells) => tf.tensor(cells, [count, features, horizon]));
  const history = noised(tf.tensor(batch.history, [count, features, window]), betas.history);
  const target = noised(clean, betas.target);

  const { output, groups } = network.vae(history, (group) => reparameterise(group, random));
  const forecast = reparameterise(output, random);
  const corrected = jump(
    untaped(() => forecast.clone()),
    network.energy,
    sizes.jumpSize,
  );
  const error = forecast.sub(target);
  const terms = {
    likelihood: logDensity(target, output).mul(observed).sum().div(-count),
    "score matching": scoreMatching(clean, corrected, observed.mul(noiseLevels(betas.history, steps).spread.square())),
    "total correlation": tf.addN(groups.map(totalCorrelation)).div(groups.length),
    "squared error": maskedMean(error.mul(error), observed),
  };
  const loss = tf.addN([
    terms.likelihood.mul(sizes.likelihoodWeight),
    terms["score matching"].mul(sizes.scoreWeight),
    terms["total correlation"].mul(sizes.correlationWeight),
    terms["squared error"],
  ]);
  return { loss, ...terms };
}
