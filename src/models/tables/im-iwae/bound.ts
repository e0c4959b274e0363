/** The one pass that training and imputation share. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { logMeanExp } from "../../../tensor/gaussians.ts";
import { activate, noise } from "../../../tensor/index.ts";
import type { Rows } from "../../common/rows/batches.ts";
import type { Network } from "./network.ts";

/**
 * `drawn` is [candidates, rows, coordinates]. The three parts of the log weight are [candidates, rows]: the known
 * values' density, the gaps' probability, and the code's prior over its proposal.
 */
export type Pass = Record<"drawn" | "fit" | "gaps" | "code", tf.Tensor>;

export type NoiseSource = (shape: number[], of: "codes" | "cells") => tf.Tensor;

export function noiseFrom(random: Random): NoiseSource {
  return (shape, of) => noise(shape, random.fork(of));
}

export function passOf(network: Network, rows: Rows, candidates: number, noiseOf: NoiseSource): Pass {
  const { latent, gapLogits } = network;
  const [values, observed] = [rows.values, rows.observed].map((part) => tf.tensor(part, rows.shape));
  const { mean, logSpread } = network.encode(values);
  const standard = noiseOf([candidates, ...mean.shape], "codes");
  const codes = standard.mul(logSpread.exp()).add(mean);
  const [data, own] = mean.shape[1] === latent ? [codes, null] : tf.split(codes, [latent, 1], 2);
  const decoded = network.decode(data as tf.Tensor);
  const drawn = decoded.draw(noiseOf([candidates, ...rows.shape], "cells"));
  const fit = decoded.logLikelihood(values).mul(observed).sum(2);
  const code = standard.mul(standard).sub(codes.mul(codes)).sum(2).mul(0.5).add(logSpread.sum(1));
  if (!gapLogits) return { drawn, fit, code, gaps: tf.zeros(fit.shape) };
  const logits = gapLogits(drawn.mul(tf.sub(1, observed)).add(values), own);
  const signs = network.byColumn(observed).mul(-2).add(1);
  return { drawn, fit, code, gaps: activate(logits.mul(signs), "softplus").sum(2).neg() };
}

export function negativeBound({ fit, gaps, code }: Pass): tf.Tensor {
  return logMeanExp(fit.add(gaps).add(code), 0).mean().neg();
}
