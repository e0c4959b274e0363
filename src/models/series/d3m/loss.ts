import * as tf from "@tensorflow/tfjs";
import { diffuse } from "../../../diffusion/tensor-forward.ts";
import type { Random } from "../../../numeric/random.ts";
import { type Loss, maskedMean, noise } from "../../../tensor/index.ts";
import { untaped } from "../../../tensor/ops/untaped.ts";
import type { Heads } from "./network.ts";
import type { Process } from "./process.ts";

/** Eq. 14. Its value is always twice the noise's loss; the ratio only weighs the drain's gradient. */
export function balanced(ofNoise: tf.Tensor, ofDrain: tf.Tensor): tf.Tensor {
  return ofNoise.add(ofDrain.mul(untaped(() => ofNoise.div(ofDrain.add(1e-8)))));
}

/** `clean` and `targets` are [examples, any, any], with one time each. */
export function twoHeadedLoss(
  process: Process,
  { clean, targets, times }: { clean: tf.Tensor; targets: tf.Tensor; times: number[] },
  predict: (noisy: tf.Tensor) => Heads,
  random: Random,
): Loss {
  const [signal, spread] = [process.signal, process.spread].map((curve) =>
    tf.tensor(times.map(curve), [times.length, 1, 1]),
  );
  const added = noise(clean.shape, random);
  const heads = predict(diffuse(clean, added, { signal, spread }));
  const ofNoise = maskedMean(heads.noise.sub(added).square(), targets);
  if (!heads.drain) return ofNoise;
  const ofDrain = maskedMean(heads.drain.add(clean).square(), targets);
  return { loss: balanced(ofNoise, ofDrain), noise: ofNoise, drain: ofDrain };
}
