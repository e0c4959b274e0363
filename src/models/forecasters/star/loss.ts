import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { mean } from "../../../numeric/summary.ts";
import { untaped } from "../../../tensor/ops/untaped.ts";
import type { NormalisedWindows } from "../common/windows.ts";
import type { Autoencoder } from "./autoencoder.ts";
import { climb, type Network, type Sizes } from "./network.ts";

type Term = (estimate: tf.Tensor, truth: tf.Tensor) => tf.Tensor;

interface Futures {
  future: tf.Tensor;
  /** Mean squared errors, of series and of token maps. */
  seriesError: Term;
  tokenError: Term;
}

/** Errors count in the data set's z-scores, and only as far as the future was observed. */
export function futuresOf({ target, observed, scale }: NormalisedWindows): Futures {
  const shape = [scale.length, target.length / scale.length];
  const weights = observed.map((seen, at) => seen * scale[Math.floor(at / shape[1])] ** 2);
  const byCell = tf.tensor(weights, shape).div(mean(weights) || 1);
  const bySeries = byCell.mean(1).reshape([-1, 1, 1]);
  const weighted =
    (weight: tf.Tensor): Term =>
    (estimate, truth) => {
      const error = estimate.sub(truth);
      return error.mul(error).mul(weight).mean();
    };
  return { future: tf.tensor(target, shape), seriesError: weighted(byCell), tokenError: weighted(bySeries) };
}

/** What both stages ask of a pyramid: each running sum decodes to its coarse target, and the last is the tokens. */
export function pyramidLoss(
  { join, decode, blur }: Autoencoder,
  residuals: tf.Tensor[],
  tokens: tf.Tensor,
  { future, seriesError, tokenError }: Futures,
): { loss: tf.Tensor; finest: tf.Tensor } {
  const [sums, targets] = [join(residuals), blur(future)];
  const decoded = sums.map(decode);
  const scales = tf.addN(decoded.map((series, scale) => seriesError(series, targets[scale]))).div(sums.length);
  return { loss: scales.add(tokenError(sums[sums.length - 1], tokens)), finest: decoded[sums.length - 1] };
}

/** Eq. 14, with one `delta` for each series. */
export function blend(truth: tf.Tensor, own: tf.Tensor, delta: tf.Tensor): tf.Tensor {
  return truth.add(own.mul(delta)).div(delta.add(1));
}

export function drawDeltas(count: number, augmentation: number, random: Random): Float32Array {
  return Float32Array.from({ length: count }, () => augmentation * random.uniform());
}

export function refinementLoss(
  network: Network,
  { window, augmentation }: Sizes,
  batch: NormalisedWindows,
  random: Random,
): Record<"loss" | "coarsest scale" | "decoded scales", tf.Tensor> {
  const { autoencoder, enlarge } = network;
  const { scales } = autoencoder;
  const futures = futuresOf(batch);
  const tokens = autoencoder.encodeFuture(futures.future);
  const truths = autoencoder.split(tokens);
  const first = network.begin(tf.tensor(batch.history, [batch.scale.length, window]), { random });

  let given = truths;
  if (augmentation > 0 && scales.length > 1) {
    // The finest map is never an input, so the rehearsal stops before it.
    const rehearsed = untaped(() => tf.concat(climb(network, first, scales.length - 1), 1));
    const delta = tf.tensor(drawDeltas(batch.scale.length, augmentation, random)).reshape([-1, 1, 1]);
    given = tf.split(rehearsed, scales.slice(0, -1), 1).map((own, scale) => blend(truths[scale], own, delta));
  }
  const maps = climb(network, first, scales.length, { random }, (_, scale) => enlarge(given[scale - 1], scale - 1));
  const [coarsest, ...finer] = maps.map((map, scale) => futures.tokenError(map, truths[scale]));
  const decoded = pyramidLoss(autoencoder, maps, tokens, futures).loss;
  const loss = finer.reduce((sum, term) => sum.add(term.div(scales.length)), coarsest.add(decoded));
  return { loss, "coarsest scale": coarsest, "decoded scales": decoded };
}
