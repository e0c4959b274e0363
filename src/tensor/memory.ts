/** Keeps a model's tensors within the memory that there is. It loads no TensorFlow.js. */
import { LacunaError } from "../errors.ts";

/** The engine, which knows the settings, replaces this message with one that names them. */
export class OutOfMemoryError extends LacunaError {
  override name = "OutOfMemoryError";

  constructor() {
    super("The model ran out of memory; lower its batch size, window or width.");
  }
}

export interface Allocator {
  _malloc(bytes: number): number;
  _free(address: number): void;
}

/** WASM can address 4 GiB. The rest is left for what the backend allocates by itself, where a failure is fatal. */
const MOST_HEAP_BYTES = 3.75 * 2 ** 30;

/** Infinite in a browser that does not tell. */
function machineBytes(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  if (os) return Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  return ((globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? Infinity) * 2 ** 30;
}

/** WebGPU does not tell how much memory a device has. Most have this much, or share the machine's. */
export const MOST_DEVICE_BYTES = 2 * 2 ** 30;

export function deviceBudget(): number {
  return Math.min(MOST_DEVICE_BYTES, machineBytes() / 2);
}

/**
 * Makes an allocation that does not fit throw. Left alone, the backend writes a failed one to address 0, takes a size
 * over 4 GiB modulo that, and grows until the system ends the process.
 */
export function guardHeap(allocator: Allocator): void {
  const most = Math.min(MOST_HEAP_BYTES, machineBytes() / 2);
  // On its first call, this function puts another in its place.
  allocator._free(allocator._malloc(1));
  const allocate = allocator._malloc;
  allocator._malloc = (bytes) => {
    const address = bytes <= most ? allocate(bytes) >>> 0 : 0;
    if (address > 0 && address + bytes <= most) return address;
    allocator._free(address);
    throw new OutOfMemoryError();
  };
}
