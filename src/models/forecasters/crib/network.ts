/** CRIB: patches of every column as tokens, one attention over them all, and a Gaussian bottleneck. */
import * as tf from "@tensorflow/tfjs";
import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { WindowBatch } from "../../../table/windows.ts";
import type { Gaussian } from "../../../tensor/gaussians.ts";
import {
  activate,
  conv1d,
  dense,
  dropout,
  encoderLayer,
  layerNorm,
  mlp,
  type Parameters,
} from "../../../tensor/index.ts";
import { visibleScale, type WindowScale } from "../../common/windows/scale.ts";
import type { ForecastShape } from "../common/windows.ts";
import type { CribSettings } from "./types.ts";

export type Sizes = CribSettings & ForecastShape;

export interface Pass {
  /** For dropout, in training. */
  random?: Random;
  /** Is handed each layer's attention. */
  watch?(weights: tf.Tensor): void;
}

export interface Network {
  /** The tokens' means, [windows, patches, features, width], and the scale that the windows were read in. */
  encode(histories: WindowBatch, pass?: Pass): WindowScale & { mean: tf.Tensor };
  bottleneck(mean: tf.Tensor): Gaussian;
  /** Z-scores, [windows, features, horizon]. `scale` may go on beyond the tokens' windows. */
  predict(tokens: tf.Tensor, scale: WindowScale): tf.Tensor;
}

export function patchesIn({ window, patch }: Sizes): number {
  return Math.ceil(window / patch);
}

/** [tokens, width], with sines and cosines in turn. */
export function tokenCodes(tokens: number, width: number): Float32Array {
  return new Float32Array(tokens * width).map((_, at) => {
    const channel = at % width;
    const angle = Math.floor(at / width) / 10000 ** ((channel - (channel % 2)) / width);
    return channel % 2 ? Math.cos(angle) : Math.sin(angle);
  });
}

/** [windows, patches, features, patch]. A history that the patch does not divide is padded at its start. */
function patched({ values, observed }: WindowBatch, { offset, scale }: WindowScale, sizes: Sizes): tf.Tensor {
  const { features, window, patch, scaleByObserved } = sizes;
  const [count, patches] = [offset.length / features, patchesIn(sizes)];
  const cells = new Float32Array(count * patches * features * patch);
  for (let row = 0; row < count * window; row++) {
    const index = Math.floor(row / window);
    const time = (row % window) + patches * patch - window;
    const first = (index * patches + Math.floor(time / patch)) * features * patch + (time % patch);
    for (let feature = 0; feature < features; feature++) {
      const [cell, series] = [row * features + feature, index * features + feature];
      if (observed[cell] || !scaleByObserved) {
        cells[first + feature * patch] = (values[cell] - offset[series]) / scale[series];
      }
    }
  }
  return tf.tensor(cells, [count, patches, features, patch]);
}

type Block = (x: tf.Tensor, random?: Random) => tf.Tensor;

function temporalBlock(store: Parameters, dilation: number, inputs: number, outputs: number, rate: number): Block {
  const name = `temporal.${dilation}`;
  const [first, second] = [inputs, outputs].map((width, at) =>
    conv1d(store, `${name}.${at}`, width, outputs, { taps: 3, axis: 1, causal: true, dilation, activation: "relu" }),
  );
  const skip = inputs === outputs ? null : dense(store, `${name}.skip`, inputs, outputs);
  return (x, random) => {
    const branch = dropout(second(dropout(first(x), rate, random)), rate, random);
    return skip ? skip(x, branch) : x.add(branch);
  };
}

export function createNetwork(store: Parameters, sizes: Sizes): Network {
  const { features, window, horizon, patch, width, hidden, heads, dropout: rate } = sizes;
  const patches = patchesIn(sizes);
  const [gain, bias] = [store.add("instance.gain", [1], 1), store.add("instance.bias", [1], 0)];
  const codes = store.constant(() => tf.tensor(tokenCodes(patches * features, patch), [patches, features, patch]));
  const temporal = [
    temporalBlock(store, 1, patch, Math.ceil(hidden / 2), rate),
    temporalBlock(store, 2, Math.ceil(hidden / 2), width, rate),
  ];
  const layers = range(sizes.blocks).map((at) =>
    encoderLayer(store, `encoder.${at}`, width, { heads, hidden, activation: "relu", dropout: rate }),
  );
  const norm = layerNorm(store, "norm", width);
  const spread = dense(store, "spread", width, width);
  const head = mlp(store, "head", [patches * width, width, horizon], "relu");
  return {
    encode(histories, { random, watch } = {}): ReturnType<Network["encode"]> {
      const scale = visibleScale(histories, window, features, { floor: 1e-5, countGaps: !sizes.scaleByObserved });
      const input = patched(histories, scale, sizes).mul(gain).add(codes.add(bias));
      const tokens = temporal.reduce((state, block) => block(state, random), input);
      const laid = sizes.acrossColumns ? tokens.reshape([-1, patches * features, width]) : tokens;
      const mixed = layers.reduce((state, layer) => layer(state, { axis: 1, random, watch }), laid);
      return { ...scale, mean: norm(mixed).reshape(tokens.shape) };
    },
    bottleneck: (mean) => ({ mean, logSpread: activate(spread(mean).sub(3), "softplus").add(1e-6).log() }),
    predict(tokens, { offset, scale }): tf.Tensor {
      const count = tokens.shape[0];
      const bySeries = (values: Float32Array): tf.Tensor =>
        tf.tensor(values.subarray(0, count * features), [count, features, 1]);
      const normalised = head(tokens.transpose([0, 2, 1, 3]).reshape([count, features, patches * width]));
      return normalised.sub(bias).div(gain).mul(bySeries(scale)).add(bySeries(offset));
    },
  };
}
