/** Keeps the shipped backend within what a device allows. Left alone it neither checks a size nor frees a spare buffer. */
import * as tf from "@tensorflow/tfjs";
import { deviceBudget, OutOfMemoryError } from "../../memory.ts";
import type { Internals } from "./device.ts";

/** Makes a buffer that does not fit throw, once the spare ones are freed. */
export function guardBuffers({ device, bufferManager: pool }: Internals): void {
  const budget = deviceBudget();
  const largest = Math.min(device.limits.maxBufferSize, device.limits.maxStorageBufferBindingSize);
  const makeRoom = (bytes: number): void => {
    for (const spares of pool.freeBuffers.values()) {
      while (spares.length > 0 && pool.numBytesAllocated + bytes > budget) {
        const spare = spares.pop() as GPUBuffer;
        pool.numBytesAllocated -= spare.size;
        spare.destroy();
      }
    }
  };
  const acquire = pool.acquireBuffer.bind(pool);
  pool.acquireBuffer = (bytes, usage, mapped, reuse = true) => {
    if (bytes > largest || pool.numBytesUsed + bytes > budget) throw new OutOfMemoryError();
    const isNew = !reuse || !pool.freeBuffers.get(`${bytes}_${usage}`)?.length;
    if (isNew && pool.numBytesAllocated + bytes > budget) makeRoom(bytes);
    return acquire(bytes, usage, mapped, reuse);
  };
}

/** The shipped sum binds a buffer for each term, and a device may allow only eight. This one adds them in groups. */
export function splitLongSums(): void {
  const shipped = tf.getKernel("AddN", "webgpu");
  tf.unregisterKernel("AddN", "webgpu");
  tf.registerKernel({
    ...shipped,
    kernelFunc({ inputs, backend }): tf.TensorInfo {
      const gpu = backend as Internals;
      const most = gpu.device.limits.maxStorageBuffersPerShaderStage - 1;
      const add = (terms: tf.TensorInfo[]): tf.TensorInfo =>
        shipped.kernelFunc({ inputs: terms as unknown as tf.NamedTensorInfoMap, backend }) as tf.TensorInfo;
      const waiting = [...(inputs as unknown as tf.TensorInfo[])];
      let sum = add(waiting.splice(0, most));
      while (waiting.length > 0) {
        const { dataId } = sum;
        sum = add([sum, ...waiting.splice(0, most - 1)]);
        gpu.disposeData(dataId);
      }
      return sum;
    },
  });
}
