import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { gaussianKl, logDensity, reparameterise } from "../../../tensor/gaussians.ts";
import { type Network, priorAlong, type Sizes } from "./network.ts";
import { convolution } from "./state-space.ts";
import type { ScaledWindows } from "./windows.ts";

/** The negative ELBO per row. */
export function ls4Loss(
  network: Network,
  { outputSpread, klWeight }: Sizes,
  batch: ScaledWindows,
  random: Random,
): { loss: tf.Tensor } & Record<string, tf.Tensor> {
  const [count, rows] = batch.shape;
  const [values, observed, visible] = [batch.values, batch.observed, batch.visible].map((cells) =>
    tf.tensor(cells, batch.shape),
  );
  const mixer = convolution(network.discretise(), rows);
  const logSpread = tf.scalar(Math.log(outputSpread));
  const perRow = (terms: tf.Tensor): tf.Tensor => terms.sum().div(count * rows);
  const misfit = (mean: tf.Tensor): tf.Tensor => perRow(logDensity(values, { mean, logSpread }).mul(observed)).neg();
  if (!network.coder) return { loss: misfit(priorAlong(network, values, mixer).mean) };

  const posterior = network.coder.encode(values, visible, mixer);
  const path = reparameterise(posterior, random);
  const reconstruction = misfit(network.coder.decode(path, mixer));
  const divergence = perRow(gaussianKl(posterior, priorAlong(network, path, mixer)).mul(observed.max(2, true)));
  return { loss: reconstruction.add(divergence.mul(klWeight)), reconstruction, divergence };
}
