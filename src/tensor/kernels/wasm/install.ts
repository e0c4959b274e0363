import * as tf from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { type Device, registerDevice } from "../launch.ts";
import { isPlain } from "../plain.ts";
import { Heap } from "./heap.ts";
import { type Replacement, replacements } from "./replacements.ts";

function deviceOn(heap: Heap): Device {
  const floats = (tensor: tf.TensorInfo): Float32Array => heap.backend.typedArrayFromHeap(tensor) as Float32Array;
  return {
    run(name, { reads, updates = [], writes, args, scratchBytes = 0 }): tf.TensorInfo[] {
      heap.reserveScratch(scratchBytes);
      const results = writes.map((shape) => shape && heap.allocate(shape));
      heap.routines[name](...[...reads, ...updates, ...results].map((tensor) => heap.address(tensor)), ...args);
      return results.filter((result) => result !== undefined);
    },
    pack(parts, size): tf.TensorInfo {
      const whole = heap.allocate([size]);
      const values = floats(whole);
      let start = 0;
      for (const part of parts) {
        values.set(floats(part), start);
        start += part.size;
      }
      return whole;
    },
    unpack(whole, parts): void {
      const values = floats(whole);
      let start = 0;
      for (const part of parts) {
        floats(part).set(values.subarray(start, start + part.size));
        start += part.size;
      }
    },
  };
}

function replaceKernel(heap: Heap, kernelName: string, replacement: Replacement): void {
  const shipped = tf.getKernel(kernelName, "wasm");
  tf.unregisterKernel(kernelName, "wasm");
  tf.registerKernel({
    ...shipped,
    kernelFunc: (call) => {
      const inputs = call.inputs as Record<string, tf.Tensor>;
      const suits = !isPlain() && Object.values(inputs).every(({ dtype, size }) => dtype === "float32" && size > 0);
      return (suits ? replacement(heap, inputs, call.attrs as never) : undefined) ?? shipped.kernelFunc(call);
    },
  });
}

/** The gradient of `tf.gather` needs this kernel, which the backend lacks. It always sums along the first axis. */
function addSegmentSum(heap: Heap): void {
  tf.registerKernel({
    kernelName: "UnsortedSegmentSum",
    backendName: "wasm",
    kernelFunc: ({ inputs, attrs }) => {
      const { x, segmentIds } = inputs as Record<string, tf.Tensor>;
      const segments = attrs?.numSegments as number;
      const out = heap.allocate(x.shape.with(0, segments));
      const addresses = [x, segmentIds, out].map((tensor) => heap.address(tensor));
      heap.routines.lookupGradient(...addresses, x.shape[0], segments, x.size / x.shape[0]);
      return out;
    },
  });
}

export async function installWasmKernels(): Promise<void> {
  if (tf.getKernel("lacuna.pack", "wasm")) return;
  const heap = await Heap.attach(tf.backend() as BackendWasm);
  registerDevice("wasm", deviceOn(heap));
  for (const [name, replacement] of Object.entries(replacements)) replaceKernel(heap, name, replacement);
  addSegmentSum(heap);
}
