import type { Model } from "../../models/contract.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { WatchedDevice } from "../../tensor/kernels/webgpu/install.ts";

let wasmAddress: string | undefined;

/** In a browser, says where the build put the WASM backend's binary. */
export function locateWasm(address: string): void {
  wasmAddress = address;
}

/** TensorFlow.js is loaded here, on first need. */
export async function startTensors(backend: BackendName): Promise<void> {
  const { setWasmAddresses, startBackend } = await import("../../tensor/backend.ts");
  if (wasmAddress) setWasmAddresses({ simd: wasmAddress });
  wasmAddress = undefined;
  await startBackend(backend);
}

export async function startGraphics(): Promise<WatchedDevice> {
  await startTensors("webgpu");
  return (await import("../../tensor/backend.ts")).graphicsDevice() as WatchedDevice;
}

export async function readyCompute(model: Model, backend: BackendName): Promise<void> {
  if (model.tensors) await startTensors(backend);
}
