/** Our SIMD module, working in place on the memory of TensorFlow.js's WASM backend. */
import type * as tf from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { LacunaError } from "../../../errors.ts";
import { kernelBinary } from "./generated/binary.ts";

/** The exports of `assembly/index.ts`. Each takes addresses first, then sizes. */
export type Routines = Record<string, (...values: number[]) => void>;

interface Emscripten {
  asm: object;
  _malloc(bytes: number): number;
  _free(address: number): void;
}

/** Holds the packed panels of a matrix product. */
const LEAST_SCRATCH_BYTES = 272 * 1024;

export class Heap {
  private scratch = 0;
  private scratchBytes = 0;

  private constructor(
    readonly backend: BackendWasm,
    readonly routines: Routines,
  ) {
    this.reserveScratch(LEAST_SCRATCH_BYTES);
  }

  static async attach(backend: BackendWasm): Promise<Heap> {
    const { asm } = backend.wasm as unknown as Emscripten;
    const memory = Object.values(asm).find((value) => value instanceof WebAssembly.Memory);
    if (!memory) throw new Error("This version of the WASM backend does not expose its memory.");
    const bytes = Uint8Array.from(atob(kernelBinary), (character) => character.charCodeAt(0));
    const { instance } = await WebAssembly.instantiate(bytes, { env: { memory } });
    return new Heap(backend, instance.exports as Routines);
  }

  /** An absent tensor has address 0. */
  address(tensor: tf.TensorInfo | undefined): number {
    return tensor ? this.backend.getMemoryOffset(tensor.dataId) : 0;
  }

  allocate(shape: number[]): tf.TensorInfo {
    const tensor = this.backend.makeOutput(shape, "float32");
    if (this.address(tensor) === 0) throw outOfMemory();
    return tensor;
  }

  /** Makes sure that the routines have this much working space. */
  reserveScratch(bytes: number): void {
    if (bytes <= this.scratchBytes) return;
    const allocator = this.backend.wasm as unknown as Emscripten;
    const larger = allocator._malloc(bytes + 128) >>> 0;
    if (larger === 0) throw outOfMemory();
    allocator._free(this.scratch);
    this.scratch = larger;
    this.scratchBytes = bytes;
    this.routines.setScratch(Math.ceil(larger / 64) * 64);
  }
}

function outOfMemory(): LacunaError {
  return new LacunaError("The model ran out of memory; lower its batch size, window or width.");
}
