/** The one door to our kernels. Each has the same buffers and arguments on WASM and WebGPU, so an op is written once. */
import * as tf from "@tensorflow/tfjs";

export const KERNELS = [
  "activate",
  "adam",
  "attention",
  "attentionGradient",
  "dense",
  "depthwise",
  "dropout",
  "film",
  "filmGradient",
  "gate",
  "gruCell",
  "layerNorm",
  "layerNormGradient",
  "lookup",
  "lookupGradient",
  "mix",
  "sumRows",
  "unfold",
  "weightGradient",
] as const;

export type KernelName = (typeof KERNELS)[number];

/** A kernel takes its buffers in this order: reads, updates, writes. An optional one is left undefined. */
export interface Launch {
  reads: (tf.Tensor | undefined)[];
  /** Changed in place, so they must share their data with no other tensor. */
  updates?: (tf.Tensor | undefined)[];
  /** The shapes of the results. */
  writes: (number[] | undefined)[];
  args: number[];
  /** Working space that the WASM kernel needs. */
  scratchBytes?: number;
}

/** What a backend provides. */
export interface Device {
  /** Returns the results that were asked for, in order. */
  run(name: KernelName, launch: Launch): tf.TensorInfo[];
  pack(parts: tf.Tensor[], size: number): tf.TensorInfo;
  unpack(whole: tf.Tensor, parts: tf.Tensor[]): void;
}

export function registerDevice(backendName: string, device: Device): void {
  const register = <Attributes>(name: string, run: (attributes: Attributes) => tf.TensorInfo[]): void =>
    tf.registerKernel({
      kernelName: `lacuna.${name}`,
      backendName,
      kernelFunc: ({ attrs }) => run(attrs as Attributes),
    });
  for (const name of KERNELS) register<Launch>(name, (request) => device.run(name, request));
  register<{ parts: tf.Tensor[]; size: number }>("pack", ({ parts, size }) => [device.pack(parts, size)]);
  register<{ whole: tf.Tensor; parts: tf.Tensor[] }>("unpack", ({ whole, parts }) => {
    device.unpack(whole, parts);
    return [];
  });
}

function run(name: string, reads: (tf.Tensor | undefined)[], attributes: object): tf.Tensor[] {
  // Naming the inputs puts the kernel on the tape, so that a gradient of a gradient fails aloud.
  const inputs: tf.NamedTensorMap = {};
  reads.forEach((tensor, index) => {
    if (tensor) inputs[index] = tensor;
  });
  return tf.engine().runKernel(`lacuna.${name}`, inputs, attributes as tf.NamedAttrMap) as tf.Tensor[];
}

export function launch(name: KernelName, request: Launch): tf.Tensor[] {
  return run(name, request.reads, request);
}

/** A flat copy of the tensors, end to end. */
export function pack(parts: tf.Tensor[]): tf.Tensor {
  return run("pack", parts, { parts, size: parts.reduce((sum, part) => sum + part.size, 0) })[0];
}

/** The reverse of `pack`: overwrites the parts in place. */
export function unpack(whole: tf.Tensor, parts: tf.Tensor[]): void {
  run("unpack", [whole], { whole, parts });
}
