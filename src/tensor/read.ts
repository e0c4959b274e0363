import * as tf from "@tensorflow/tfjs";
import { pack } from "./kernels/launch.ts";

export function cutUp(flat: Float32Array, sizes: [name: string, size: number][]): Record<string, Float32Array> {
  const parts: Record<string, Float32Array> = {};
  let start = 0;
  for (const [name, size] of sizes) {
    parts[name] = flat.slice(start, start + size);
    start += size;
  }
  return parts;
}

function sizesOf(tensors: Record<string, tf.Tensor>): [name: string, size: number][] {
  return Object.entries(tensors).map(([name, { size }]) => [name, size]);
}

/** Computes a tensor, reads it back and frees everything made on the way. */
export async function read(compute: () => tf.Tensor): Promise<Float32Array> {
  const tensor = tf.tidy(() => compute().clone());
  try {
    return await tensor.data<"float32">();
  } finally {
    tensor.dispose();
  }
}

/** As `read`, for several named tensors in one read-back. */
export async function readAll<Name extends string>(
  compute: () => Record<Name, tf.Tensor>,
): Promise<Record<Name, Float32Array>> {
  let sizes: [string, number][] = [];
  const flat = await read(() => {
    const tensors: Record<string, tf.Tensor> = compute();
    sizes = sizesOf(tensors);
    return pack(Object.values(tensors));
  });
  return cutUp(flat, sizes) as Record<Name, Float32Array>;
}

/** Values in one read-back of `readSteps`, which bounds what waits on the device. */
const BATCH_VALUES = 2 ** 22;

type ReadStep<Name extends string> = { step: number } & Record<Name, Float32Array>;

/** As `readAll` for each step of a sampler. Copies come back in a few large batches, so no step waits for its own. */
export async function readSteps<Reached extends { step: number }, Name extends string>(
  steps: Iterable<Reached>,
  tensorsOf: (reached: Reached) => Record<Name, tf.Tensor>,
): Promise<ReadStep<Name>[]> {
  const results: ReadStep<Name>[] = [];
  const held: { step: number; copy: tf.Tensor; sizes: [string, number][] }[] = [];
  const readHeld = async (): Promise<void> => {
    let rest = await read(() => pack(held.map(({ copy }) => copy)));
    for (const { step, copy, sizes } of held.splice(0)) {
      results.push({ step, ...(cutUp(rest, sizes) as Record<Name, Float32Array>) });
      rest = rest.subarray(copy.size);
      copy.dispose();
    }
  };
  try {
    for (const reached of steps) {
      tf.tidy(() => {
        const tensors: Record<string, tf.Tensor> = tensorsOf(reached);
        held.push({ step: reached.step, copy: tf.keep(pack(Object.values(tensors))), sizes: sizesOf(tensors) });
      });
      if (held.length * held[0].copy.size >= BATCH_VALUES) await readHeld();
    }
    if (held.length > 0) await readHeld();
    return results;
  } finally {
    for (const { copy } of held) copy.dispose();
  }
}
