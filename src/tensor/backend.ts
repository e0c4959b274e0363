/** Starts a TensorFlow.js backend with our kernels on it. */
import * as tf from "@tensorflow/tfjs";
import { type BackendWasm, setWasmPaths } from "@tensorflow/tfjs-backend-wasm";
import { LacunaError, messageOf } from "../errors.ts";
import { detectAdapter } from "./adapter.ts";
import { installWasmKernels } from "./kernels/wasm/install.ts";
import type { WatchedDevice } from "./kernels/webgpu/install.ts";
import { type Allocator, guardHeap } from "./memory.ts";

export type BackendName = "wasm" | "webgpu";

/** In a browser, call this first, with the `?url` import of tfjs-backend-wasm's `dist/tfjs-backend-wasm-simd.wasm`. */
export function setWasmAddresses({ simd }: { simd: string }): void {
  // All three must be named, but our kernels need SIMD and threads are off, so only one is ever fetched.
  setWasmPaths({
    "tfjs-backend-wasm.wasm": simd,
    "tfjs-backend-wasm-simd.wasm": simd,
    "tfjs-backend-wasm-threaded-simd.wasm": simd,
  });
}

/** In Node the backend's loader adds process-wide error handlers, which a library must not leave behind. */
async function loadWasmBackend(): Promise<boolean> {
  const host: NodeJS.EventEmitter | undefined = globalThis.process?.versions?.node ? globalThis.process : undefined;
  const events = ["uncaughtException", "unhandledRejection"];
  const before = events.flatMap((event) => host?.listeners(event) ?? []);
  const loaded = await tf.setBackend("wasm");
  for (const event of events) {
    for (const listener of host?.listeners(event) ?? []) {
      if (!before.includes(listener)) host?.off(event, listener as () => void);
    }
  }
  return loaded;
}

let guarded = false;

async function startWasm(): Promise<void> {
  if (!(await tf.env().getAsync("WASM_HAS_SIMD_SUPPORT"))) {
    throw new LacunaError("This browser has no WebAssembly SIMD, which the neural models need; use a newer one.");
  }
  // The backend's threads crash in a minified build; a pool of workers gives the parallelism.
  tf.env().set("WASM_HAS_MULTITHREAD_SUPPORT", false);
  if (!(await loadWasmBackend())) throw new LacunaError("The WASM backend did not load; reload and try again.");
  if (!guarded) guardHeap((tf.backend() as BackendWasm).wasm as unknown as Allocator);
  guarded = true;
  await installWasmKernels();
}

let device: WatchedDevice | undefined;

/** The graphics device that was last started. */
export function graphicsDevice(): WatchedDevice | undefined {
  return device;
}

async function startWebGpu(): Promise<void> {
  if (import.meta.env?.SSR || (await detectAdapter()) === "none") {
    throw new LacunaError("WebGPU is not available here; use the WASM backend.");
  }
  try {
    const { startWebGpuBackend } = await import("./kernels/webgpu/install.ts");
    device = await startWebGpuBackend();
  } catch (error) {
    throw new LacunaError(`WebGPU did not start (${messageOf(error)}); use the WASM backend.`);
  }
}

let latestStart: Promise<unknown> = Promise.resolve();

/** Makes `name` the backend of all later tensors. Calls take effect in order, and repeating one costs nothing. */
export function startBackend(name: BackendName): Promise<void> {
  const start = latestStart.then(name === "wasm" ? startWasm : startWebGpu);
  // The caller hears of a failure through `start`; the next call must not inherit it.
  latestStart = start.catch(() => undefined);
  return start;
}

/** The tensors alive now, to check that a run leaves none behind. */
export function tensorCount(): number {
  return tf.engine().state.numTensors;
}
