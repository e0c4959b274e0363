import { filterChannels, type TapOptions, unfold } from "../ops/convolution.ts";
import { type Parameters, uniformStart } from "../parameters.ts";
import type { Dense, DenseOptions, Layer } from "./dense.ts";
import { dense } from "./dense.ts";

export function conv1d(
  store: Parameters,
  name: string,
  inputs: number,
  outputs: number,
  options: { taps: number; stride?: number } & TapOptions & DenseOptions,
): Dense {
  const project = dense(store, name, options.taps * inputs, outputs, options);
  return (x, addend) => project(unfold(x, options.taps, options), addend);
}

export function depthwiseConv1d(
  store: Parameters,
  name: string,
  width: number,
  options: { taps: number } & TapOptions,
): Layer {
  const start = uniformStart(1 / Math.sqrt(options.taps));
  const filter = store.add(`${name}.filter`, [options.taps, width], start);
  const bias = store.add(`${name}.bias`, [width], start);
  return (x) => filterChannels(x, filter, options).add(bias);
}
