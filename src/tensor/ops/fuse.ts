import * as tf from "@tensorflow/tfjs";

type Tensors = Record<string, tf.Tensor | undefined>;

/** The engine's own entry to custom gradients. Unlike `tf.customGrad`, it computes only the gradients that are needed. */
interface Recorder {
  runKernelFunc(call: {
    inputs: Tensors;
    forwardFunc(backend: unknown, save: (tensors: tf.Tensor[]) => void): tf.Tensor;
    backwardsFunc(dy: tf.Tensor, saved: tf.Tensor[]): object;
  }): tf.Tensor;
}

/**
 * Puts several kernels on the tape as one op. `forward` is told whether a gradient may follow, and returns its value
 * with the tensors that `backward` will read.
 */
export function fuse<Inputs extends Tensors, Saved extends Tensors>(
  inputs: Inputs,
  forward: (taped: boolean) => [value: tf.Tensor, saved: Saved],
  backward: (dy: tf.Tensor, saved: Saved) => Record<keyof Inputs, () => tf.Tensor>,
): tf.Tensor {
  const { gradientDepth, kernelDepth } = tf.engine().state;
  let names: string[] = [];
  return (tf.engine() as unknown as Recorder).runKernelFunc({
    inputs: Object.fromEntries(Object.entries(inputs).filter(([, tensor]) => tensor)),
    forwardFunc: (_, save) => {
      const [value, saved] = forward(gradientDepth > 0 && kernelDepth === 0);
      names = Object.keys(saved).filter((name) => saved[name]);
      save(names.map((name) => saved[name] as tf.Tensor));
      return value;
    },
    backwardsFunc: (dy, saved) => backward(dy, Object.fromEntries(names.map((name, at) => [name, saved[at]])) as Saved),
  });
}

export function widthOf(x: tf.Tensor): number {
  return x.shape[x.rank - 1];
}

/** Reads a tensor as [outer, length, inner, width] around one axis other than the last. */
export function aroundAxis(x: tf.Tensor, axis: number): [outer: number, length: number, inner: number, width: number] {
  const at = axis < 0 ? x.rank + axis : axis;
  if (at < 0 || at >= x.rank - 1) throw new RangeError(`Axis ${axis} of [${x.shape}] is not before the channels.`);
  const { sizeFromShape } = tf.util;
  return [sizeFromShape(x.shape.slice(0, at)), x.shape[at], sizeFromShape(x.shape.slice(at + 1, -1)), widthOf(x)];
}

/** A kernel trusts its sizes, so a wrong shape must stop here. */
export function expectShape(what: string, tensor: tf.Tensor | undefined, shape: number[], dtype = "float32"): void {
  if (tensor && (tensor.dtype !== dtype || !tf.util.arraysEqual(tensor.shape, shape))) {
    throw new RangeError(`The ${what} is ${tensor.dtype} [${tensor.shape}], but must be ${dtype} [${shape}].`);
  }
}
