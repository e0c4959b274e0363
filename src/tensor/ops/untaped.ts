import type * as tf from "@tensorflow/tfjs";
import { fuse } from "./fuse.ts";

/** Computes a value that gradients treat as a constant, so its ops need none of their own. */
export function untaped(compute: () => tf.Tensor): tf.Tensor {
  return fuse(
    {},
    () => [compute(), {}],
    () => ({}),
  );
}
