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
    sizes = Object.entries(tensors).map(([name, tensor]) => [name, tensor.size]);
    return pack(Object.values(tensors));
  });
  return cutUp(flat, sizes) as Record<Name, Float32Array>;
}
