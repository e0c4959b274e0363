import * as tf from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { batchProduct } from "./batch-product.ts";
import { Heap } from "./heap.ts";

let heap: Heap | undefined;

export async function installWasmKernels(): Promise<void> {
  if (heap) return;
  const attached = await Heap.attach(tf.backend() as BackendWasm);
  heap = attached;
  tf.unregisterKernel("BatchMatMul", "wasm");
  tf.registerKernel({
    kernelName: "BatchMatMul",
    backendName: "wasm",
    kernelFunc: ({ inputs: { a, b }, attrs }) =>
      batchProduct(attached, a as tf.TensorInfo, b as tf.TensorInfo, !!attrs?.transposeA, !!attrs?.transposeB),
  });
}
