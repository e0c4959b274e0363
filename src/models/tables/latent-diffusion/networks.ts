/** The masked autoencoder and the score network, each with its loss. */

import * as tf from "@tensorflow/tfjs";
import { FIRST_TIME } from "../../../diffusion/sde.ts";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import { type Gaussian, gaussianKl, gaussianOf, reparameterise } from "../../../tensor/gaussians.ts";
import { type Layer, maskedMean, mlp, noise, type Parameters } from "../../../tensor/index.ts";
import type { Rows } from "../../common/rows/batches.ts";
import { residualDenoiser } from "../../common/rows/network.ts";
import { latentSize } from "./derived.ts";
import { levelAt } from "./sde.ts";
import type { LatentSettings } from "./types.ts";

const KL_WEIGHT = 1e-6;

export interface Autoencoder {
  size: number;
  /** It is given zeros in the gaps, and no mask. */
  encode(rows: tf.Tensor): Gaussian;
  decode: Layer;
}

export function createAutoencoder(store: Parameters, features: number, settings: LatentSettings): Autoencoder {
  const { width } = settings;
  const size = latentSize(features, settings);
  const encoder = mlp(store, "encoder", [features, width, width, 2 * size], "silu");
  return {
    size,
    encode: (rows) => gaussianOf(encoder(rows)),
    decode: mlp(store, "decoder", [size, width, width, features], "silu"),
  };
}

/** Summed over the observed cells of all rows. */
export function observedError(values: tf.Tensor, observed: tf.Tensor, decoded: tf.Tensor): tf.Tensor {
  return values.sub(decoded).mul(observed).square().sum();
}

export function autoencoderLoss({ encode, decode }: Autoencoder, rows: Rows, random: Random): tf.Tensor {
  const [values, observed] = [rows.values, rows.observed].map((grid) => tf.tensor(grid, rows.shape));
  const codes = encode(values);
  const error = observedError(values, observed, decode(reparameterise(codes, random)));
  return error.add(gaussianKl(codes).sum().mul(KL_WEIGHT)).div(rows.shape[0]);
}

/** The noise in a state, at one time for each row or one for all. */
export type PredictNoise = (state: tf.Tensor, times: number[]) => tf.Tensor;

function levelColumn(times: number[], part: "signal" | "spread"): tf.Tensor {
  return tf.tensor(
    Float32Array.from(times, (time) => levelAt(time)[part]),
    [times.length, 1],
  );
}

export function createScoreNetwork(store: Parameters, size: number, settings: LatentSettings): PredictNoise {
  const network = residualDenoiser(store, size, settings);
  if (settings.output === "noise") return network;
  return (state, times) =>
    state.mul(levelColumn(times, "spread")).add(network(state, times).mul(levelColumn(times, "signal")));
}

/** Codes have no gaps, so only the data-space model brings `observed`. */
export function scoreLoss(predict: PredictNoise, clean: tf.Tensor, random: Random, observed?: tf.Tensor): tf.Tensor {
  const times = range(clean.shape[0]).map(() => FIRST_TIME + (1 - FIRST_TIME) * random.uniform());
  const added = noise(clean.shape, random);
  const state = clean.mul(levelColumn(times, "signal")).add(added.mul(levelColumn(times, "spread")));
  const errors = predict(state, times).sub(added).square();
  return observed ? maskedMean(errors, observed) : errors.mean();
}
