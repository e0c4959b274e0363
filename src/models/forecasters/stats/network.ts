/** StaTS's frequency-guided denoiser (Zhang et al. 2026, eq. 14-26). Series are [windows, features, time]. */
import * as tf from "@tensorflow/tfjs";
import { fourierBasis } from "../../../numeric/spectrum.ts";
import {
  activate,
  affine,
  dense,
  embedding,
  film,
  mlp,
  normalStart,
  type Parameters,
  uniformStart,
} from "../../../tensor/index.ts";

export interface Sizes {
  features: number;
  window: number;
  horizon: number;
  width: number;
  steps: number;
}

/** What the clean history gives, whatever the step. */
export interface Anchor {
  /** x_freq, [windows, features, horizon] */
  forecast: tf.Tensor;
  /** |DFT(c_0)|, [windows, features, bins] */
  magnitude: tf.Tensor;
}

export interface StatsNetwork {
  anchor(history: tf.Tensor): Anchor & { frequencyGate: tf.Tensor };
  /** `steps` count from 1, one per window or one for all. `clean` is the estimate; the rest is for views. */
  denoise(
    noisy: tf.Tensor,
    noisyHistory: tf.Tensor,
    steps: number[],
    anchor: Anchor,
  ): Record<"clean" | "denoised" | "distortion" | "gate" | "blend", tf.Tensor>;
}

/** The DFT and its inverse as constant matrices, so that any length works and no gradient is complex. */
function fourierMatrices(store: Parameters, length: number): Record<"forward" | "inverse", tf.Tensor[]> {
  const { bins, cosine, sine } = fourierBasis(length);
  const weights = Array.from({ length: bins }, (_, bin) => (bin === 0 || 2 * bin === length ? 1 : 2) / length);
  const forward = [cosine, sine].map((part) =>
    store.constant(() => tf.tensor(Float32Array.from(part), [length, bins])),
  );
  return { forward, inverse: forward.map((part) => store.constant(() => part.mul(weights).transpose())) };
}

function magnitudeOf([real, imaginary]: tf.Tensor[]): tf.Tensor {
  return real.square().add(imaginary.square()).add(1e-12).sqrt();
}

export function createNetwork(store: Parameters, { features, window, horizon, width, steps }: Sizes): StatsNetwork {
  const bins = Math.floor(window / 2) + 1;
  const { forward, inverse } = fourierMatrices(store, window);
  const transform = (series: tf.Tensor): tf.Tensor[] => forward.map((part) => affine(series, part));
  const [slope, offset] = ["slope", "offset"].map((name) => store.add(`frequencyGate.${name}`, [bins], 0));
  const [filterReal, filterImaginary] = ["real", "imaginary"].map((name) =>
    store.add(`filter.${name}`, [bins], normalStart(0.02)),
  );
  const project = dense(store, "anchor", window, horizon);

  const gateOf = mlp(store, "gate", [features, Math.max(8, Math.floor(features / 4)), features], "silu", {
    activation: "sigmoid",
  });
  const plain = dense(store, "plain", horizon, width);
  const gated = dense(store, "gated", horizon, width, { bias: false });
  const [firstFilm, secondFilm] = [1, 2].map((at) =>
    embedding(store, `film${at}`, steps, 2 * width, uniformStart(0.02)),
  );
  const middle = dense(store, "middle", width, width);
  const output = dense(store, "output", width, horizon);
  const blendLogit = store.add("blend", [1], 0);

  return {
    anchor(history): ReturnType<StatsNetwork["anchor"]> {
      const [real, imaginary] = transform(history);
      const magnitude = magnitudeOf([real, imaginary]);
      const frequencyGate = magnitude.mean(1, true).log1p().mul(slope).add(offset).sigmoid();
      const [a, b] = [filterReal, filterImaginary].map((part) => frequencyGate.mul(part));
      const fromReal = affine(real.mul(a).sub(imaginary.mul(b)), inverse[0]);
      const filtered = affine(real.mul(b).add(imaginary.mul(a)), inverse[1], { addend: fromReal });
      return { forecast: project(filtered), magnitude, frequencyGate };
    },
    denoise(noisy, noisyHistory, levels, { forecast, magnitude }): ReturnType<StatsNetwork["denoise"]> {
      const distortion = magnitudeOf(transform(noisyHistory))
        .sub(magnitude)
        .div(magnitude.add(1e-4))
        .clipByValue(-10, 10);
      const gate = gateOf(distortion.tanh().mean(2));
      const indices = tf.tensor(
        Int32Array.from(levels, (step) => step - 1),
        [levels.length],
        "int32",
      );
      // The gate is one number per row, so it may follow the product; that spares a product in the gradient.
      const first = activate(film(plain(noisy, gated(noisy).mul(gate.expandDims(2))), firstFilm(indices)), "silu");
      const denoised = output(activate(film(middle(first), secondFilm(indices)), "silu"));
      const blend = blendLogit.sigmoid();
      return { clean: forecast.sub(denoised).mul(blend).add(denoised), denoised, distortion, gate, blend };
    },
  };
}
